-- Lists what a GitHub repository offers, with one request to the API: that for its releases. Tags and branches come
-- from Git's refs, and from the API only if the site will not list them. Past the API's limit, the releases are worked
-- out from the stored list and the web site, and the user is warned of whatever had to be guessed.
local archive = require("format.archive")
local errors = require("errors")
local gitRefs = require("source.git_refs")
local github = require("source.github")
local githubSite = require("source.github_site")
local lists = require("util.lists")
local locks = require("model.locks")
local packageNames = require("model.package_names")
local storedReleases = require("store.stored_releases")
local strings = require("util.strings")
local tables = require("util.tables")
local version = require("model.version")

local githubVersions = {}

local LIMITED = "GitHub's request limit is used up, so "

local function tagsOf(refs)
    local tags = {}
    for ref in pairs(refs and refs.commits or {}) do
        tags[#tags + 1] = ref:match("^refs/tags/(.+)")
    end
    table.sort(tags)
    return tags
end

local function isArchive(asset)
    return archive.hasArchiveName(asset.name)
end

-- A tag can be moved, so a release's sources are locked to its commit. That takes a request, which a release with an
-- archive is spared: its sources are only a last resort.
local function describe(job, name, fields)
    local release = github.release(name, fields)
    local download = release.download
    function release.download(options)
        local chosen = download(options)
        local refs = chosen.kind == "source" and not lists.any(fields.assets, isArchive)
            and githubSite.refs(job, release.name)
        local commit = refs and refs.commits["refs/tags/" .. release.version]
        return commit and github.releaseAtCommit(release.name, release.version, commit).download({}) or chosen
    end
    function release.latestTag()
        return githubSite.latestTag(job, release.name)
    end
    return release
end

-- What the installed version's asset would be called in another release: app-1.3.zip after app-1.2.zip.
local function nameAfter(installed, tag)
    local asset = installed and (installed.url or ""):match("/releases/download/.*/(.+)")
    local function fromFirstDigit(text)
        return text:match("%d.*") or text
    end
    return asset and strings.percentDecode(asset):gsub(fromFirstDigit(installed.version):gsub("%p", "%%%0"), function()
        return fromFirstDigit(tag)
    end)
end

-- The names of a tag's assets: those that the site lists, or else the first of the usual names that it serves.
local function guessAssets(job, name, tag, wanted, limitError)
    local listed = githubSite.listedAssets(job, name, tag)
    if #listed > 0 then
        return listed
    end
    local isGlob = wanted and wanted:find("[*?]")
    local names = { not isGlob and wanted or nameAfter(locks.active(job.state.lock, name), tag) }
    if not wanted then
        local repo = name:match("/(.*)")
        lists.append(names, { repo .. ".zip.base64", repo .. ".zip", repo .. ".lua" })
    end
    local found = lists.find(names, function(asset)
        return githubSite.hasAsset(job, name, tag, asset)
    end)
    if isGlob and not found then
        errors.rethrow(limitError)
    elseif not wanted and not found then
        job.note(("%sGrin takes the sources of %s %s, which may have an asset under an unusual name. Name it with"
            .. " --asset, or upgrade later."):format(LIMITED, name, tag), true)
    end
    return { found }
end

-- A release that is known from the stored list, or only by its tag.
local function guessRelease(job, name, fields, limitError)
    local release = describe(job, name, fields)
    local locked = job.state.lock.packages[job.state.respell(packageNames.id(name, release.version))]
    function release.download(options)
        -- Where the site tells nothing, only the lock knows how a private repository's release is fetched.
        if locked and locked.kind and locked.options.asset == options.asset and not githubSite.refs(job, name) then
            return tables.pick(locked, locks.DOWNLOAD)
        end
        local assets = fields.assets or lists.map(guessAssets(job, name, release.version, options.asset, limitError),
            function(asset)
                return { name = asset }
            end)
        return describe(job, name, tables.merge(fields, { assets = assets })).download(options)
    end
    return release
end

-- A tag up to the author's latest counts as a release. One above it may be a prerelease or unfinished.
local function isUpTo(tag, latestTag)
    local parsed, latest = version.parse(tag), version.parse(latestTag)
    return tag == latestTag
        or (parsed.numbers[1] and parsed.isDate == latest.isDate and parsed.sortKey < latest.sortKey)
end

local function guessReleases(job, requested, limitError)
    local refs, name = githubSite.refs(job, requested)
    local tags = tagsOf(refs)
    local latest = refs and #tags == 0 and "" or githubSite.latestTag(job, name)
    local releases = {}
    local isListed = { [""] = true }
    for _, fields in ipairs(storedReleases.read(job.state.packages .. fs.getDir(job.state.respell(name .. "/any")))) do
        releases[#releases + 1] = guessRelease(job, name, fields, limitError)
        isListed[fields.tag_name] = true
        job.note(LIMITED .. "this goes by a cached list of the releases of " .. name .. ".", true)
    end
    for _, tag in ipairs(lists.append(tags, { latest })) do
        if not isListed[tag] then
            isListed[tag] = true
            local release = guessRelease(job, name, { tag_name = tag }, limitError)
            release.standing = latest and not isUpTo(tag, latest) and "tag" or nil
            -- A guess is not stored as GitHub's description.
            release.fields = nil
            releases[#releases + 1] = release
            job.note(LIMITED .. "Grin goes by the tags of " .. name .. ", and cannot tell which are full releases.",
                true)
        end
    end
    if #releases == 0 and not refs then
        errors.rethrow(limitError)
    end
    return releases
end

local function readReleases(job, name)
    local ok, result = pcall(github.releases, job, name)
    if ok then
        return lists.map(result, function(release)
            return describe(job, name, release.fields)
        end)
    elseif not errors.is(result, errors.RATE_LIMITED) then
        errors.rethrow(result)
    end
    return guessReleases(job, name, result)
end

local function readTags(job, requested)
    local refs, name = githubSite.refs(job, requested)
    if not refs then
        return github.tags(job, name)
    end
    return lists.map(tagsOf(refs), function(tag)
        return github.releaseAtCommit(name, tag, refs.commits["refs/tags/" .. tag], "tag")
    end)
end

---As `github.commit`, but Git's refs are asked first. Only the API knows an abbreviated hash or a private repository.
---@param job Job
---@param requested string
---@param ref string
---@param standing "only"|"branch"
---@return Release?
function githubVersions.commit(job, requested, ref, standing)
    local mayBeHash = #ref > 3 and not ref:find("%X")
    local refs, name = nil, requested
    if not mayBeHash or #ref < 40 then
        refs, name = githubSite.refs(job, requested)
    end
    local commit = gitRefs.commitOf(refs, ref)
    if commit then
        return github.releaseAtCommit(name, ref, commit, standing)
    end
    return (mayBeHash or not refs) and github.commit(job, name, ref, standing) or nil
end

local LISTER = {
    releases = function(job, name)
        return job.memo("releases " .. name:lower(), readReleases, job, name)
    end,
    tags = function(job, name)
        return job.memo("tags " .. name:lower(), readTags, job, name)
    end,
    commit = githubVersions.commit,
}

---@param job Job
---@param name string
---@param allows fun(release: Release): boolean
---@return Release[] releases as `github.versions` gives them
function githubVersions.list(job, name, allows)
    return github.versions(job, name, allows, LISTER)
end

return githubVersions
