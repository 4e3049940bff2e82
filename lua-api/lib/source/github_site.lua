-- Asks GitHub's web site what it tells about a public repository: its refs, its latest release, and a release's assets.
-- These requests carry no token and do not count against the API's limit. None is made twice in a job.
local errors = require("errors")
local gitRefs = require("source.git_refs")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local serverAddresses = require("source.server_addresses")
local strings = require("util.strings")

local githubSite = {}

local OK = 200
local NOT_FOUND = 404

local function ask(job, name, path)
    local url = serverAddresses.githubSite() .. "/" .. name .. "/releases/" .. strings.percentEncode(path)
    return job.memo(url, httpClient.probe, job, url)
end

---@param job Job
---@param name string
---@return GitRefs? refs nil if the site will not list them, as for a private repository
---@return string name the one that they were found under
function githubSite.refs(job, name)
    local refs = gitRefs.fetch(job, serverAddresses.githubSite() .. "/" .. name .. ".git")
    return refs, refs and refs.url:match("([^/]+/[^/]+)%.git/") or name
end

---@param job Job
---@param name string
---@return string? tag of the release that the author marked latest; "" if there is no full release, nil if unknown
function githubSite.latestTag(job, name)
    local location = ask(job, name, "latest").headers.location or ""
    local tag = location:match("/releases/tag/(.+)") or location:match("/releases$") and ""
    return tag and strings.percentDecode(tag)
end

---The names on a release's list of assets. That page is undocumented, so finding none proves nothing.
---@param job Job
---@param name string
---@param tag string
---@return string[]
function githubSite.listedAssets(job, name, tag)
    local page = ask(job, name, "expanded_assets/" .. tag)
    local links = strings.findAll(page.status == OK and page.body or "", '/releases/download/[^"]+/([^"/]+)"')
    return lists.unique(lists.map(links, strings.percentDecode))
end

---Whether a release has an asset of exactly this name. It raises an error if the site does not say either way.
---@param job Job
---@param name string
---@param tag string
---@param asset string
---@return boolean
function githubSite.hasAsset(job, name, tag, asset)
    local status = ask(job, name, "download/" .. tag .. "/" .. asset).status
    if status < OK or (status >= 400 and status ~= NOT_FOUND) then
        errors.raise(errors.NETWORK, "GitHub did not say whether %s has %s. Try again later.", tag, asset)
    end
    return status ~= NOT_FOUND
end

return githubSite
