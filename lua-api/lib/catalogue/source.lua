-- The source `FORMAT:NAME`. It turns one of unicornpkg's tables into a file map, which gives each file's address, and
-- fetches the files of a map. The lock holds the map, so fetching never needs the catalogue.
local archive = require("format.archive")
local catalogues = require("catalogue.catalogues")
local concurrently = require("engine.concurrently")
local entries = require("format.entries")
local errors = require("errors")
local gists = require("source.gists")
local gitRefs = require("source.git_refs")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local pastebin = require("source.pastebin")
local strings = require("util.strings")
local tables = require("util.tables")

local catalogueSource = {}

---@class FileMap
---@field files table<string, string> by its path in the package, each file's address, or its text after `data:,`
---@field needs string[]? the specs of its dependencies
---@field text true? whether CRLF is turned to LF

-- A branch moves and a tag may, so the addresses name the commit wherever the repository tells it.
local function addressesOf(job, entry)
    local ref = entry.ref
    if entry.repository and not (#ref == 40 and ref:find("^%x+$")) then
        ref = gitRefs.commitOf(job.memo(entry.repository, gitRefs.fetch, job, entry.repository), ref) or ref
    end
    local addresses = {}
    for path, address in pairs(entry.files) do
        addresses[path] = entry.gist and gists.fileAddress(job, entry.gist, address)
            or ref and address:gsub("{ref}", { ["{ref}"] = strings.percentEncode(ref) })
            or address
    end
    return addresses
end

local function warnOfDifferences(job, name, entry)
    if #entry.scripts > 0 then
        job.note(strings.oneLine(("%s may not work without its table's scripts, which Grin does not run: %s."):format(
            name, strings.summarise(entry.scripts))), true)
    end
    if #entry.elsewhere > 0 then
        job.note(("%s keeps these in its own folder, where other programs do not look for them: %s."
            .. " To put them there, install it with --at /"):format(name, strings.summarise(entry.elsewhere, 3)), true)
    end
end

---@param job Job
---@param spec Spec
---@param fetchRelease fun(defaultName: string, download: Download, tag: string?): Release, FetchedPackage
---@return Release
function catalogueSource.find(job, spec, fetchRelease)
    local entry = catalogues.find(job, spec)
    -- A line that Grin can run has been replaced by its own source before this.
    if entry.line == "" then
        errors.raise(errors.REFUSED, "its catalogue gives no line that installs it.")
    elseif entry.line then
        errors.raise(errors.REFUSED, "Grin runs only a wget or pastebin line, and its line is: %s",
            strings.oneLine(entry.line))
    end
    local name = packageNames.derive(entry.format, entry.name)
    local needs = lists.map(entry.needs, function(needed)
        return entry.format .. ":" .. needed
    end)
    local fileMap = { files = addressesOf(job, entry), needs = needs[1] and needs, text = entry.text }
    local release = fetchRelease(name, { kind = "source", fileMap = fileMap }, entry.version)
    warnOfDifferences(job, name, entry)
    return release
end

local function readFile(job, fileMap, path)
    local address = tostring(fileMap.files[path])
    if address:find("^data:,") then
        return strings.percentDecode(address:sub(#"data:," + 1))
    elseif fileMap.text then
        return (job.memo("paste " .. address, pastebin.read, job, address):gsub("\r\n", "\n"))
    end
    local data = job.memo("bytes " .. address, httpClient.download, job, { url = address })
    if data ~= "" then
        archive.checkIsFile(data, path)
    end
    return data
end

---@param job Job
---@param fileMap FileMap
---@return Entry[] files whose paths have not been checked
function catalogueSource.files(job, fileMap)
    if type(fileMap.files) ~= "table" then
        errors.raise(errors.INVALID_INPUT, "its lock entry lists no files. Install it again.")
    end
    return entries.ofAll(concurrently.map(tables.keys(fileMap.files), function(path)
        return readFile(job, fileMap, path)
    end))
end

return catalogueSource
