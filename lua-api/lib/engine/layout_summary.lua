-- Words what was inferred about a package that has no manifest, from its lock entry, in a line or two.
local fileNames = require("infer.file_names")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local requirementParser = require("model.requirement_parser")
local strings = require("util.strings")
local tables = require("util.tables")

local layoutSummary = {}

local NAMES_SHOWN = 4

local function briefly(layout)
    local parts = {}
    local function add(label, items)
        if #items > 0 then
            parts[#parts + 1] = label .. strings.summarise(items, NAMES_SHOWN)
        end
    end
    if layout.programs and #layout.programs == 0 and not layout.startup then
        parts[1] = "a library"
    end
    add("programs ", lists.map(layout.programs, fileNames.command))
    for from, to in pairs(layout.rename or {}) do
        add(from .. " is ", { to })
    end
    add("left out ", layout.omit or {})
    add("finds its own files at ", lists.map(tables.keys(layout.paths or {}), function(path)
        return "/" .. path
    end))
    add("its files go to ", { layout.at })
    return table.concat(parts, "; ")
end

---The notes name every dependency that Grin found itself.
---@param entry LockEntry one that is being added
---@param lock Lock
---@param note Note
function layoutSummary.report(entry, lock, note)
    local layout = entry.layout or {}
    local decided = briefly(layout)
    if decided ~= "" and lock.direct[entry.id] then
        note(("%s has no grin.json, so Grin inferred: %s."):format(entry.name, decided))
    end
    for _, edge in ipairs(entry.dependencies) do
        local name = fileNames.folder(edge.package)
        local wasGiven = lists.any(entry.options.dependencies, function(given)
            return given.from == edge.from
                and json.same(requirementParser.lockedOptions(given), requirementParser.lockedOptions(edge))
        end)
        if lists.contains(tables.values(layout.submodules or {}), name) then
            note(("%s has the submodule %s, so that is added."):format(entry.name, name))
        elseif not wasGiven then
            note(("%s needs %s, so that is added."):format(entry.name, name))
        end
    end
    for _, module in ipairs(tables.keys(layout.paths or {})) do
        local path = layout.paths[module]
        if lists.any(fileNames.samplesOf(module:lower()), function(sample)
            return fileNames.endsWith(path, sample)
        end) then
            note(("%s uses its sample %s until you copy that to /%s.lua and edit it."):format(entry.name, path, module))
        end
    end
    if layout.startupOff and not locks.at(entry) and lock.direct[entry.id] then
        note(("%s has a startup, which is off. To run it at each boot: grin-get startup %s on"):format(
            entry.name, entry.name))
    end
end

return layoutSummary
