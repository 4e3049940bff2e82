-- Lists the releases, tags and commits of a GitHub repository. Each comes back as a `Release` under the name that the
-- repository has now, and nothing is downloaded.
local assetChoice = require("source.asset_choice")
local downloads = require("source.downloads")
local errors = require("errors")
local httpClient = require("source.http_client")
local json = require("format.json")
local lists = require("util.lists")
local releaseChoice = require("model.release_choice")
local serverAddresses = require("source.server_addresses")
local strings = require("util.strings")

local github = {}

local MOST_PAGES = 100
local COMMIT_HASH_LENGTH = 40

local function apiUrl(name, path)
    return ("%s/repos/%s/%s"):format(serverAddresses.githubApi(), name, path)
end

local function siteUrl(name, path)
    return ("%s/%s/%s"):format(serverAddresses.githubSite(), name, path)
end

local function readAllPages(job, name, collection)
    local items = {}
    local url = apiUrl(name, collection .. "?per_page=100")
    job.progress("Looking up " .. name)
    for _ = 1, MOST_PAGES do
        local body, headers = httpClient.get(job, url, "application/vnd.github+json")
        if not body and #items == 0 then
            errors.raise(errors.NOT_FOUND,
                "GitHub has no such repository. Check the name. If it is private, set grin.github_token.")
        elseif not body then
            -- GitHub refuses the pages past its thousandth item.
            job.note(name .. ": GitHub cut its list, so versions are missing.", true)
            return items
        end
        lists.append(items, json.decode(body, "GitHub's answer", { skip = "body" }))
        url = (headers.link or ""):match('<([^>]*)>; rel="next"')
        if not url then
            return items
        end
    end
    errors.raise(errors.LIMIT, "its %s go on past the limit of %d pages. Check the setting grin.github_api.",
        collection, MOST_PAGES)
end

local function sourceArchive(name, tag, commit)
    local escapedTag = strings.percentEncode(tag)
    return {
        kind = "source",
        url = siteUrl(name, "archive/" .. (commit or ("refs/tags/" .. escapedTag)) .. ".zip"),
        apiUrl = apiUrl(name, "zipball/" .. (commit or escapedTag)),
        commit = commit,
    }
end

local function assetDownload(name, tag, asset)
    local url = asset.browser_download_url
        or siteUrl(name, "releases/download/" .. strings.percentEncode(tag .. "/" .. asset.name))
    local download = downloads.ofFile(url, asset.name)
    download.apiUrl = asset.url
    download.sha256 = (asset.digest or ""):match("^sha256:(%x+)")
    return download
end

local function isUploaded(asset)
    return (asset.state or "uploaded") == "uploaded"
end

---A release from GitHub's description of it.
---@param name string
---@param fields table
---@return Release
function github.release(name, fields)
    name = (fields.html_url or ""):match("([^/]+/[^/]+)/releases/tag/") or name
    local tag = fields.tag_name
    local assets = lists.filter(fields.assets, isUploaded)
    local release = { name = name, source = name, version = tag, published = fields.published_at, fields = fields }
    if fields.prerelease then
        release.standing = "prerelease"
    end
    function release.download(options)
        local asset = assetChoice.choose(assets, name:lower():match("/(.*)"), options)
        if asset then
            return assetDownload(name, tag, asset)
        end
        return sourceArchive(name, tag)
    end
    return release
end

---@param job Job
---@param name string
---@return Release[] releases in GitHub's order, without drafts
function github.releases(job, name)
    local releases = {}
    for _, fields in ipairs(readAllPages(job, name, "releases")) do
        if fields.tag_name and not fields.draft then
            releases[#releases + 1] = github.release(name, fields)
        end
    end
    return releases
end

---A release that is the sources of one commit.
---@param name string
---@param label string its version
---@param commit string
---@param standing string?
---@return Release
function github.releaseAtCommit(name, label, commit, standing)
    local function download(options)
        if standing == "tag" then
            -- A bare tag has no assets, so this fails if the options name one.
            assetChoice.choose({}, name, options)
        end
        return sourceArchive(name, label, commit)
    end
    return { name = name, source = name, version = label, standing = standing, download = download }
end

---@param job Job
---@param name string
---@return Release[]
function github.tags(job, name)
    return lists.map(readAllPages(job, name, "tags"), function(tag)
        local currentName = (tag.zipball_url or ""):match("/repos/([^/]+/[^/]+)/") or name
        return github.releaseAtCommit(currentName, tag.name, tag.commit.sha, "tag")
    end)
end

---@param job Job
---@param name string
---@param ref string a branch, tag or commit
---@param standing "only"|"branch"
---@return Release? release nil if there is no such thing
function github.commit(job, name, ref, standing)
    if #ref == COMMIT_HASH_LENGTH and ref:find("^%x+$") then
        return github.releaseAtCommit(name, ref, ref:lower(), standing)
    end
    local url = apiUrl(name, "commits/" .. strings.percentEncode(ref))
    local answer = httpClient.get(job, url, "application/vnd.github.sha")
    return answer and github.releaseAtCommit(name, ref, answer:match("%x+"), standing)
end

---The download of one file of a repository.
---@param name string
---@param commit string
---@param path string
---@return Download
function github.fileDownload(name, commit, path)
    local escapedPath = strings.percentEncode(path)
    local rawFolder = siteUrl(name, "raw")
    if serverAddresses.githubSite() == "https://github.com" then
        rawFolder = "https://raw.githubusercontent.com/" .. name
    end
    local download = downloads.ofFile(rawFolder .. "/" .. commit .. "/" .. escapedPath, fs.getName(path))
    download.apiUrl = apiUrl(name, "contents/" .. escapedPath .. "?ref=" .. commit)
    download.file = fs.getName(path)
    download.commit = commit
    return download
end

---What a repository offers: its releases, with its tags if no release is allowed. With neither, and no range, it
---offers its default branch.
---@param job Job
---@param name string
---@param allows fun(release: {version: string}): boolean
---@param lister {releases: function, tags: function, commit: function} this module's functions of those names, or
---  others that stand in for them
---@return Release[]
function github.versions(job, name, allows, lister)
    local releases = lists.concat(lister.releases(job, name))
    if not lists.any(releases, allows) then
        local releasedTags = releaseChoice.tags(releases)
        lists.append(releases, lists.filter(lister.tags(job, name), function(tag)
            return not lists.contains(releasedTags, tag.version)
        end))
    end
    if #releases == 0 and allows({ version = "HEAD" }) then
        return { lister.commit(job, name, "HEAD", "branch") }
    end
    return releases
end

return github
