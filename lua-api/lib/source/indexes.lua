-- Looks short names up in the indexes: those of the setting `grin.indexes`, then the servers', then the built-in one.
-- The first to know a name wins. An index or an entry that cannot be read costs a warning, and the rest still count.
local errors = require("errors")
local json = require("format.json")
local lists = require("util.lists")
local range = require("model.range")
local releaseChoice = require("model.release_choice")
local requirementParser = require("model.requirement_parser")
local serverAddresses = require("source.server_addresses")
local specs = require("model.specs")
local staticServers = require("source.static_servers")
local strings = require("util.strings")
local tables = require("util.tables")

local indexes = {}

---@class IndexEntry
---@field name string
---@field description string
---@field requirement Requirement
---@field provides string[] the first parts of its modules' names, by which a missing `require` finds it

local function readFromPackage(job, from)
    local spec = specs.parse(from)
    local release = releaseChoice.best(lists.filter(job.sources.list({ from = from }), function(listed)
        return range.allows(spec, listed.version)
    end))
    if not release then
        return nil
    end
    local files = job.sources.fetch(release, release.download({}), {}).files
    local index = lists.find(files, function(file)
        return file.path == "index.json" or #files == 1
    end)
    return index and index.read()
end

-- An index is a file, a folder or address with an `index.json` in it, or a package with one.
local function readIndex(job, location)
    local text
    if staticServers.isUrl(location) or location:find("^disk:") or location:find("^/") or fs.exists(location) then
        if not location:find("%.json$") then
            text = staticServers.read(job, location .. "/index.json")
        end
        text = text or staticServers.read(job, location)
    else
        text = readFromPackage(job, location)
    end
    if not text then
        errors.raise(errors.NOT_FOUND, "there is no such file.")
    end
    return text
end

local function addEntries(job, entries, text, location)
    if not text then
        return
    end
    local packages = json.decode(text, location).packages
    if type(packages) ~= "table" then
        errors.raise(errors.INVALID_INPUT, 'it has no "packages".')
    end
    local skipped = {}
    for name, fields in pairs(packages) do
        local ok, requirement = pcall(requirementParser.parse, fields)
        -- An index may not point at the computer's own files.
        if not ok or requirement.from:find("^%.*/") then
            skipped[#skipped + 1] = name
        elseif not entries[name:lower()] then
            local description = tostring(fields.description or "")
            local provides = lists.wrap(fields.provides) or {}
            entries[name:lower()] =
                { name = name, description = description, requirement = requirement, provides = provides }
        end
    end
    if #skipped > 0 then
        table.sort(skipped)
        job.note(("The index %s has entries that were skipped: %s."):format(location, strings.summarise(skipped)), true)
    end
end

---@return table<string, IndexEntry> entries by name in lower case
local function readAll(job)
    local entries = {}
    for _, location in ipairs(serverAddresses.listedIn("grin.indexes")) do
        local ok, problem = pcall(function()
            addEntries(job, entries, readIndex(job, location), location)
        end)
        if not ok then
            job.note("The index " .. location .. " was passed over: " .. problem, true)
        end
    end
    -- Giving no answer makes it go on to every server.
    staticServers.firstAnswer(job, function(server)
        addEntries(job, entries, staticServers.read(job, server .. "/index.json"), server)
    end)
    addEntries(job, entries, require("source.built_in_index"), "built in")
    return entries
end

---@param job Job
---@return IndexEntry[] entries of all the indexes, by name
function indexes.all(job)
    return job.memo("index entries", tables.values, job.memo("indexes", readAll, job))
end

---The entry that a short name stands for, under the user's range and options; else the requirement as it is.
---@param job Job
---@param requirement Requirement
---@return Requirement
function indexes.expand(job, requirement)
    local asked = specs.parse(requirement.from)
    local entry = job.memo("indexes", readAll, job)[asked.sourceKey]
    if not entry then
        return requirement
    end
    local spec = specs.parse(entry.requirement.from)
    if asked.range then
        spec = specs.withVersion(specs.isRepository(spec) and spec.target or spec.source, asked.range)
        if not spec.range then
            errors.raise(errors.INVALID_INPUT, "it stands for %s, which has no versions. Leave out @%s.",
                spec.text, asked.range)
        end
    end
    local expanded = tables.merge(entry.requirement, requirement)
    expanded.from = spec.text
    return expanded
end

---@param job Job
---@param words string[] in lower case
---@return {name: string, description: string, from: string}[] entries that have every word, by name
function indexes.search(job, words)
    local found = {}
    for _, entry in ipairs(indexes.all(job)) do
        local text = (entry.name .. " " .. entry.description .. " " .. entry.requirement.from):lower()
        local function isInText(word)
            return text:find(word, 1, true)
        end
        if lists.all(words, isInText) then
            found[#found + 1] = { name = entry.name, description = entry.description, from = entry.requirement.from }
        end
    end
    return found
end

return indexes
