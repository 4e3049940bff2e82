-- The sources where a spec names just one thing: a path, an address, a ref or file of a repository, a paste, a gist, a
-- URL rule, and a static server's package. Each function takes a job, a spec and its requirement, and gives a release.
local archive = require("format.archive")
local fetch = require("source.fetch")
local github = require("source.github")
local locks = require("model.locks")
local rules = require("source.rules")
local servers = require("source.servers")
local specs = require("model.specs")
local util = require("util")
local web = require("source.web")

local single = {}

local function fileName(url)
    return (util.unescape(url:match("^[^?#]*"):match("([^/]*)/*$")):gsub("[/\\]", "_"))
end

-- An archive if the name promises one; otherwise a file, until its bytes say more.
local function byName(url, file)
    local _, isArchive = archive.stem(file)
    return { kind = isArchive and "asset" or "file", url = url, file = not isArchive and file or nil }
end

-- Fetches the thing, to learn its hash. Without a tag its version is its manifest's, else the start of that hash.
local function fetched(job, spec, requirement, name, download, tag)
    local release = { name = requirement.name or name, source = spec.source, standing = "only" }
    local found = job.sources.fetch(release, download, requirement)
    release.version = tag or found.manifest.version or found.download.sha256:sub(1, 8)
    function release.download(options)
        return locks.downloadFor(found.download, requirement, options)
    end
    return release, found
end

-- The one version that a range spells, for a source that cannot list its versions.
local function exactVersion(spec)
    local tag = spec.range and spec.range:gsub("^=%s*", "")
    if tag and (not tag:find("^%w[%w_.+-]*$") or tag:find("%.x$")) then
        util.fail("its source cannot list versions. Name one, as in %s@1.2.3.", spec.source)
    end
    return tag
end

---@param job Job
---@param spec Spec
---@param requirement table
---@return Release
function single.path(job, spec, requirement)
    local file, isFolder = fs.getName(spec.target), fs.isDir(spec.target)
    local name = specs.deriveName("local", isFolder and file or archive.stem(file))
    local release, found = fetched(job, spec, requirement, name, isFolder and { kind = "folder" } or byName(nil, file))
    release.name = requirement.name or found.manifest.name and specs.givenName(found.manifest.name) or name
    release.version = found.manifest.version or "local"
    return release
end

---@param job Job
---@param spec Spec
---@param requirement table
---@return Release
function single.address(job, spec, requirement)
    local file = fileName(spec.target)
    local release, found =
        fetched(job, spec, requirement, specs.deriveName("url", (archive.stem(file))), byName(spec.target, file))
    if not requirement.sha256 then
        job.note("To pin " .. spec.target .. ", add --sha256 " .. found.download.sha256)
    end
    return release
end

---@param job Job
---@param spec Spec
---@param requirement table
---@return Release
function single.github(job, spec, requirement)
    local release = github.commit(job, spec.target, spec.ref, "only") or util.fail(
        'there is no branch, tag or commit "%s", or the repository is private or does not exist.', spec.ref)
    local name, commit = release.name, release.download().commit
    release.source = name .. spec.source:sub(#spec.target + 1)
    if spec.file then
        local site, file, path = github.site(), fs.getName(spec.file), web.escape(spec.file)
        local raw = site == "https://github.com" and "https://raw.githubusercontent.com/" .. name
            or site .. "/" .. name .. "/raw"
        release.name = requirement.name
            or specs.deriveName(name:match("[^/]*"), name:match("/(.*)") .. "." .. archive.stem(file))
        function release.download()
            return util.merge(byName(raw .. "/" .. commit .. "/" .. path, file), {
                apiUrl = ("%s/repos/%s/contents/%s?ref=%s"):format(web.api(), name, path, commit),
                file = file,
                commit = commit,
            })
        end
    end
    return release
end

local function paste(job, spec, requirement, code)
    local name = requirement.name or "pastebin/" .. code
    return fetched(job, spec, requirement, name, {
        kind = "text",
        url = web.base("pastebin", "https://pastebin.com") .. "/raw/"
            .. (code:match("^%w+$") or util.fail("a paste's code has only letters and digits.")),
        file = name:match("/(.*)") .. ".lua",
    })
end

-- One file is locked to its raw address; several are locked to the gist's revision.
local function gist(job, spec, requirement, id)
    id = id:match("%w*$")
    local url = web.api() .. "/gists/" .. id
    local described = fetch.gist(job, url)
    local names, revision = util.keys(described.files), described.history[1].version
    job.once(url .. "/" .. revision, util.merge, described)
    return fetched(job, spec, requirement, "gist/" .. id,
        names[2] and { kind = "source", apiUrl = url .. "/" .. revision, commit = revision }
        or { kind = "text", url = described.files[names[1]].raw_url, file = names[1] })
end

---@param job Job
---@param spec Spec
---@param requirement table
---@return Release
function single.prefixed(job, spec, requirement)
    local prefix, rest = spec.target:match("(.-):(.*)")
    local rule = rules.find(prefix)
    if not rule then
        local source = prefix == "pastebin" and paste or prefix == "gist" and gist or util.fail(
            'there is no source "%s". Use codeberg, gist, github, gitlab or pastebin, or add it to grin.rules.', prefix)
        return source(job, spec, requirement, rest)
    end
    local parts = rules.run(job, rule, "before", rules.match(rule, rest, exactVersion(spec)))
    local url = rules.address(rule, parts)
    return fetched(job, spec, requirement, specs.deriveName(prefix, (archive.stem(fileName(rest)))),
        rule.generated and { kind = "source", url = url } or byName(url, fileName(url)), parts.version)
end

---@param job Job
---@param spec Spec
---@param requirement table
---@return Release
function single.short(job, spec, requirement)
    local tag = exactVersion(spec)
    local location, file
    if tag then
        location, file = servers.static(job, spec.target, tag)
    end
    if not location then
        util.fail("no index or server has this. For GitHub write user/repo, for a folder ./%s;"
            .. " grin-get search lists the names.", spec.target)
    end
    return fetched(job, spec, requirement, specs.deriveName("server", spec.target), byName(location, file), tag)
end

return single
