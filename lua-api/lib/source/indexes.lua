-- Looks short names up in the indexes: those of the setting `grin.indexes`, then the servers', then the built-in one.
-- The first to know a name wins. An index or an entry that cannot be read costs a warning, and the rest still count.
-- Catalogues take their turns among those of the setting, but only for a name or a search, never for a recipe.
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
local urlRules = require("source.url_rules")

local indexes = {}

---@class IndexEntry
---@field name string
---@field description string
---@field requirement Requirement
---@field provides string[] the first parts of its modules' names, by which a missing `require` finds it
---@field position number? its index's place in the setting, if it has one

---The format of a catalogue, from an item of the setting or from a spec. A folder that has a format's name and an index
---in it is a plain index.
---@param text string
---@return "pinestore"|"unicornpkg"|nil
function indexes.formatOf(text)
    local format = text:match("^[^:]*")
    local isFormat = format == "pinestore" or format == "unicornpkg"
    return isFormat and not (text == format and fs.exists(text .. "/index.json")) and format or nil
end

---The files of the best release of a package that holds an index or a catalogue.
---@param job Job
---@param from string
---@return Entry[]
function indexes.packageFiles(job, from)
    local spec = specs.parse(from)
    local release = releaseChoice.best(lists.filter(job.sources.list({ from = from }), function(listed)
        return range.allows(spec, listed.version)
    end))
    if not release then
        errors.raise(errors.NOT_FOUND, "no version matches.")
    end
    return job.sources.fetch(release, release.download({}), {}).files
end

local function readFromPackage(job, from)
    local files = indexes.packageFiles(job, from)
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

local function addEntries(job, entries, text, location, position)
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
            entries[name:lower()] = {
                name = name, description = description, requirement = requirement, provides = provides,
                position = position,
            }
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
    for position, location in ipairs(serverAddresses.listedIn("grin.indexes")) do
        local ok, problem = pcall(function()
            addEntries(job, entries, not indexes.formatOf(location) and readIndex(job, location), location, position)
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
---@return IndexEntry[] entries of all the indexes but the catalogues, by name
function indexes.all(job)
    return job.memo("index entries", tables.values, job.memo("indexes", readAll, job))
end

local function toIndexEntry(listed, position)
    local from = listed.format .. ":" .. listed.name
    return tables.merge(listed, { requirement = { from = from }, position = position })
end

local function findEntry(job, name)
    local plain = job.memo("indexes", readAll, job)[name:lower()]
    for position, location in ipairs(serverAddresses.listedIn("grin.indexes")) do
        if plain and plain.position == position then
            break
        end
        local listed = indexes.formatOf(location) and require("catalogue.catalogues").findIn(job, location, name)
        if listed then
            return toIndexEntry(listed, position)
        end
    end
    return plain
end

local function expandName(job, requirement)
    local asked = specs.parse(requirement.from)
    local entry = asked.kind == "short" and findEntry(job, asked.target)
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
---@param from string
---@return Spec? spec `FORMAT:NAME`, if a name or a spec stands for a catalogue's entry and not for a user's own rule
function indexes.catalogueSpec(job, from)
    local spec = specs.parse(expandName(job, { from = from }).from)
    local format = spec.kind == "prefixed" and indexes.formatOf(spec.target)
    return format and not urlRules.find(format) and spec or nil
end

---What a short name or a PineStore project stands for, under the user's range and options; else the requirement.
---@param job Job
---@param requirement Requirement
---@return Requirement
function indexes.expand(job, requirement)
    local expanded = expandName(job, requirement)
    local project = expanded.from:find("^pinestore:") and indexes.catalogueSpec(job, expanded.from)
    return project and require("catalogue.catalogues").expand(job, project, expanded) or expanded
end

-- An entry of a catalogue whose name is taken is listed under its spec, by which it can still be installed.
local function withCatalogues(job, words)
    local entries = tables.copy(job.memo("indexes", readAll, job))
    for position, location in ipairs(serverAddresses.listedIn("grin.indexes")) do
        local all = indexes.formatOf(location) and require("catalogue.catalogues").entries(job, location, words)
        for _, listed in ipairs(all or {}) do
            local entry = toIndexEntry(listed, position)
            local holder = entries[entry.name:lower()]
            if not holder or (holder.position or math.huge) > position then
                entries[entry.name:lower()] = entry
            elseif holder.requirement.from ~= entry.requirement.from then
                entry.name = entry.requirement.from
                entries[entry.name:lower()] = entries[entry.name:lower()] or entry
            end
        end
    end
    return tables.values(entries)
end

---@param job Job
---@param words string[] in lower case
---@return {name: string, description: string, from: string}[] entries that have every word, by name
function indexes.search(job, words)
    local found = {}
    for _, entry in ipairs(withCatalogues(job, words)) do
        local text = table.concat({ entry.name, entry.description, entry.requirement.from, entry.keywords }, " ")
            :lower()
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
