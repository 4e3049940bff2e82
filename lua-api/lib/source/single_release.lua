-- The sources where a spec names just one thing: a path, an address, a ref or file of a repository, a paste, a gist, a
-- URL rule, and a static server's package. Each offers exactly one release, or raises an error.
local archive = require("format.archive")
local downloads = require("source.downloads")
local errors = require("errors")
local gists = require("source.gists")
local github = require("source.github")
local githubVersions = require("source.github_versions")
local locks = require("model.locks")
local packageFetcher = require("source.package_fetcher")
local packageNames = require("model.package_names")
local pastebin = require("source.pastebin")
local specs = require("model.specs")
local staticServers = require("source.static_servers")
local strings = require("util.strings")
local urlRules = require("source.url_rules")
local webPages = require("model.web_pages")

local singleRelease = {}

local HASH_DIGITS_IN_VERSION = 8

---How each kind of spec finds its release.
---@type table<string, fun(job: Job, spec: Spec, requirement: Requirement): Release, FetchedPackage?>
local finders = {}

local function fileNameIn(url)
    local lastSegment = url:match("^[^?#]*"):match("([^/]*)/*$")
    return (strings.percentDecode(lastSegment):gsub("[/\\]", "_"))
end

-- Fetches the thing, to learn its hash. Without a tag its version is its manifest's, else the start of that hash.
---@return Release
---@return FetchedPackage
local function fetchRelease(job, requirement, defaultName, download, tag)
    local source = specs.parse(requirement.from).source
    local release = { name = requirement.name or defaultName, source = source, standing = "only" }
    local fetched = job.sources.fetch(release, download, requirement)
    release.version = tag or fetched.manifest.version or fetched.download.sha256:sub(1, HASH_DIGITS_IN_VERSION)
    function release.download(options)
        return locks.downloadFor(fetched.download, requirement, options)
    end
    return release, fetched
end

-- The one version that a range spells, for a source that cannot list its versions.
local function exactVersion(spec)
    if not spec.range then
        return nil
    end
    local tag = spec.range:gsub("^=%s*", "")
    if not tag:find("^%w[%w_.+-]*$") or tag:find("%.x$") then
        errors.raise(errors.INVALID_INPUT, "its source cannot list versions. Name one, as in %s@1.2.3.", spec.source)
    end
    return tag
end

function finders.path(job, spec, requirement)
    local stem = fs.getName(spec.target)
    local download = { kind = "folder" }
    if not fs.isDir(spec.target) then
        download = downloads.ofFile(nil, stem)
        stem = archive.stem(stem)
    end
    local release, fetched = fetchRelease(job, requirement, packageNames.derive("local", stem), download)
    if fetched.manifest.name and not requirement.name then
        release.name = packageNames.parse(fetched.manifest.name)
    end
    release.version = fetched.manifest.version or "local"
    return release
end

function finders.address(job, spec, requirement)
    local fileName = fileNameIn(spec.target)
    local name = packageNames.derive("url", archive.stem(fileName))
    local givenStem = requirement.name and fs.getName(requirement.name)
    if givenStem and givenStem ~= fileName and webPages.namesNoFile(spec.target, fileName) then
        fileName = givenStem:gsub("%.lua$", "") .. ".lua"
    end
    local release, fetched = fetchRelease(job, requirement, name, downloads.ofFile(spec.target, fileName))
    if not requirement.sha256 then
        job.note("To pin " .. spec.target .. ", add --sha256 " .. fetched.download.sha256)
    end
    return release
end

function finders.github(job, spec, requirement)
    local release = githubVersions.commit(job, spec.target, spec.ref, "only")
    if not release then
        errors.raise(errors.NOT_FOUND,
            'there is no branch, tag or commit "%s", or the repository is private or does not exist.', spec.ref)
    end
    release.source = release.name .. spec.source:sub(#spec.target + 1)
    if spec.file then
        local commit = release.download({}).commit --[[@as string]]
        local user, repo = spec.target:match("(.-)/(.*)")
        release.name = requirement.name or packageNames.derive(user, repo .. "." .. archive.stem(fs.getName(spec.file)))
        function release.download()
            return github.fileDownload(spec.target, commit, spec.file)
        end
    end
    return release
end

function finders.prefixed(job, spec, requirement)
    local prefix, rest = spec.target:match("(.-):(.*)")
    local rule = urlRules.find(prefix)
    if rule then
        local parts = urlRules.run(job, rule, "before", urlRules.match(rule, rest, exactVersion(spec)))
        local url = urlRules.address(rule, parts)
        local download = rule.generated and urlRules.generatedDownload(job, rule, parts)
            or downloads.ofFile(url, fileNameIn(url))
        local name = packageNames.derive(prefix, archive.stem(fileNameIn(rest)))
        return fetchRelease(job, requirement, name, download, parts.version)
    elseif prefix == "pastebin" then
        local name = requirement.name or ("pastebin/" .. rest)
        return fetchRelease(job, requirement, name, pastebin.download(rest, name:match("/(.*)") .. ".lua"))
    elseif prefix == "installer" then
        return require("installer.source").find(spec, function(name, download)
            return fetchRelease(job, requirement, name, download)
        end)
    elseif require("source.indexes").formatOf(spec.target) then
        return require("catalogue.source").find(job, spec, function(...)
            return fetchRelease(job, requirement, ...)
        end)
    elseif prefix == "gist" then
        local id = rest:match("%w*$")
        return fetchRelease(job, requirement, "gist/" .. id, gists.latestDownload(job, id))
    end
    errors.raise(errors.NOT_FOUND,
        'there is no source "%s". Use codeberg, gist, github, gitlab or pastebin, or add it to grin.rules.', prefix)
end

function finders.short(job, spec, requirement)
    local tag = exactVersion(spec)
    local found = tag and staticServers.findPackage(job, spec.target, tag)
    if not found then
        errors.raise(errors.NOT_FOUND, "no index or server has this. For GitHub write user/repo, for a folder ./%s;"
            .. " grin-get search lists the names.", spec.target)
    end
    local download = downloads.ofFile(found.location, found.fileName)
    return fetchRelease(job, requirement, packageNames.derive("server", spec.target), download, tag)
end

---@param job Job
---@param requirement Requirement one that does not ask for a repository's releases
---@return Release
function singleRelease.find(job, requirement)
    local spec = specs.parse(requirement.from)
    if not finders[spec.kind] then
        packageFetcher.raiseUnsupported(spec)
    end
    return (finders[spec.kind](job, spec, requirement))
end

return singleRelease
