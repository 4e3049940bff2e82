-- The catalogues that the setting `grin.indexes` turns on. A catalogue is an index in another project's format, and its
-- entries are the specs `FORMAT:NAME`. One that cannot be read costs a warning, and the rest still count.
local errors = require("errors")
local indexes = require("source.indexes")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local pinestore = require("catalogue.pinestore")
local serverAddresses = require("source.server_addresses")
local strings = require("util.strings")
local tables = require("util.tables")
local unicornpkg = require("catalogue.unicornpkg")

local catalogues = {}

---@class Catalogue
---@field find fun(name: string): CatalogueEntry?
---@field entries fun(words: string[]): CatalogueEntry[] all of them; one that cannot list tries the words as names

---One package of a catalogue. One from unicornpkg also has the fields of its table.
---@class CatalogueEntry: UnicornTable
---@field format "pinestore"|"unicornpkg"
---@field name string
---@field keywords string? more words that a search finds it by
---@field line string? PineStore's install line
---@field id string? PineStore's number for it
---@field site string? where its install is reported

local FORMATS = { pinestore = pinestore, unicornpkg = unicornpkg }

-- Calls one function of a catalogue. After a failure the catalogue is not asked again in this job.
local function ask(job, location, question, argument)
    local function warn(text)
        job.note(strings.oneLine(("The catalogue %s %s"):format(location, text)), true)
    end
    local state = job.memo("catalogue " .. location, tables.copy)
    local wasUnreachable = job.unreachable
    local ok, answer = pcall(function()
        local open = FORMATS[indexes.formatOf(location)].open
        return not state.hasFailed
            and job.memo("opened " .. location, open, job, location:match(":(.*)"), warn)[question](argument)
    end)
    job.unreachable = wasUnreachable
    if not ok and not state.hasFailed then
        state.hasFailed = true
        warn("was passed over: " .. tostring(answer))
    end
    return ok and answer or nil
end

local function turnedOn(format)
    return lists.filter(serverAddresses.listedIn("grin.indexes"), function(location)
        return indexes.formatOf(location) == format
    end)
end

local function howToTurnOn(formats)
    return "set grin.indexes " .. table.concat(lists.concat(serverAddresses.listedIn("grin.indexes"), formats), ",")
end

---@return string? advice sentences that name the catalogues that are off; nil if all are on
function catalogues.advice()
    local off = lists.filter(tables.keys(FORMATS), function(format)
        return #turnedOn(format) == 0
    end)
    return off[1] and ("Catalogues that are not turned on: %s. To use them: %s"):format(
        strings.summarise(off), howToTurnOn(off))
end

---@param job Job
---@param location string
---@param words string[]
---@return CatalogueEntry[]
function catalogues.entries(job, location, words)
    return ask(job, location, "entries", words) or {}
end

---@param job Job
---@param location string
---@param name string
---@return CatalogueEntry?
function catalogues.findIn(job, location, name)
    return ask(job, location, "find", name)
end

---The entry that a spec names, from the first catalogue of its format that has it.
---@param job Job
---@param spec Spec `FORMAT:NAME`
---@return CatalogueEntry
function catalogues.find(job, spec)
    local format, name = spec.target:match("(.-):(.*)")
    if not packageNames.isPart(name) then
        errors.raise(errors.INVALID_INPUT, "that is no package's name. To use a copy of the catalogue: %s",
            howToTurnOn({ spec.target }))
    elseif #turnedOn(format) == 0 then
        errors.raise(errors.NOT_FOUND, "its catalogue is not turned on. To use it: %s", howToTurnOn({ format }))
    end
    local entry
    for _, location in ipairs(turnedOn(format)) do
        entry = entry or catalogues.findIn(job, location, name)
    end
    return entry or errors.raise(errors.NOT_FOUND, "no catalogue that could be read has this name.")
end

---The requirement that runs a PineStore project's line, under the user's options.
---@param job Job
---@param spec Spec `pinestore:NAME`
---@param requirement Requirement
---@return Requirement requirement as it was, if Grin cannot run the line
function catalogues.expand(job, spec, requirement)
    local found = pinestore.requirementOf(catalogues.find(job, spec), requirement.name)
    if found and spec.range then
        errors.raise(errors.INVALID_INPUT, "an installer has no versions. Leave out @%s.", spec.range)
    end
    return tables.merge(requirement, found)
end

---Describes an entry without fetching its files.
---@param job Job
---@param spec Spec `FORMAT:NAME`
---@return PackageInfo
function catalogues.info(job, spec)
    local entry = catalogues.find(job, spec)
    local line = (entry.line or "") ~= "" and " Install line: " .. entry.line or ""
    return {
        name = packageNames.derive(entry.format, entry.name),
        description = strings.trim(strings.oneLine(entry.description .. line)),
        versions = { entry.version },
        installed = {},
    }
end

return catalogues
