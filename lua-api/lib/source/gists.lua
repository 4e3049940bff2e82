-- Reads GitHub gists. A gist of one file is locked to that file's raw address, and one of several to its revision.
local entries = require("format.entries")
local errors = require("errors")
local gitRefs = require("source.git_refs")
local httpClient = require("source.http_client")
local json = require("format.json")
local serverAddresses = require("source.server_addresses")
local strings = require("util.strings")
local tables = require("util.tables")

local gists = {}

local function describe(job, url)
    local body = httpClient.get(job, url)
    if not body then
        errors.raise(errors.NOT_FOUND, "there is no such gist.")
    end
    local gist = json.decode(body, "GitHub's answer")
    if gist.truncated then
        errors.raise(errors.LIMIT, "the gist has more files than GitHub lists.")
    end
    return gist
end

-- Later versions of the API describe a gist without its history.
local function latestRevision(job, url, gist)
    local history = gist.history
    if not history then
        local head = gist.git_pull_url and gitRefs.commitOf(gitRefs.fetch(job, gist.git_pull_url), "HEAD")
        if head then
            return head
        end
        history = json.decode(httpClient.get(job, url .. "/commits?per_page=1") or "[]", "GitHub's answer")
    end
    return history[1] and history[1].version
end

---@param job Job
---@param id string
---@return Download download of the gist as it is now
function gists.latestDownload(job, id)
    local url = serverAddresses.githubApi() .. "/gists/" .. id
    local gist = describe(job, url)
    local names = tables.keys(gist.files)
    if #names == 1 then
        return { kind = "text", url = gist.files[names[1]].raw_url, file = names[1] }
    end
    local revision = latestRevision(job, url, gist)
    if not revision then
        job.note("GitHub names no revision of gist:" .. id .. ", so its lock holds only until the gist is edited.",
            true)
    end
    local revisionUrl = revision and url .. "/" .. revision or url
    -- The answer is also that of its revision, which need not be asked for again.
    job.memo(revisionUrl, tables.copy, gist)
    return { kind = "source", apiUrl = revisionUrl, commit = revision }
end

---@param job Job
---@param revisionUrl string
---@return Entry[]
function gists.files(job, revisionUrl)
    local contentsByPath = {}
    for name, file in pairs(job.memo(revisionUrl, describe, job, revisionUrl).files) do
        if file.truncated or not file.content then
            contentsByPath[name] = httpClient.download(job, { url = file.raw_url })
        else
            contentsByPath[name] = file.content
        end
    end
    return entries.ofAll(contentsByPath)
end

---@param job Job
---@param revision string `ID/REVISION`
---@param name string
---@return string address of one file, raw
function gists.fileAddress(job, revision, name)
    local url = serverAddresses.githubApi() .. "/gists/" .. revision
    local file = job.memo(url, describe, job, url).files[name]
    return file and file.raw_url or errors.raise(errors.NOT_FOUND, "its gist has no file %s.", strings.oneLine(name))
end

return gists
