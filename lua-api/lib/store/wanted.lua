-- What a computer was asked to have: the `dependencies` of its `grin/grin.json`.
--
-- It is a table, by key in lower case, of `{key, written, requirement, project}`. What a change does not touch is
-- written back as it was.
local json = require("format.json")
local manifest = require("model.manifest")
local specs = require("model.specs")
local util = require("util")

local wanted = {}

local function put(entries, key, written)
    local requirement = manifest.member(key, written)
    requirement.from = specs.inFolder(requirement.from, "grin")
    entries[key:lower()] = {
        key = key,
        written = written,
        requirement = requirement,
        project = type(written) == "table" and written["for"] or nil,
    }
end

---@param fields table a decoded `grin.json`
---@return table entries
function wanted.read(fields)
    local entries, dependencies = {}, fields.dependencies
    if type(dependencies) == "table" and not dependencies[1] then
        for key, written in pairs(dependencies) do
            put(entries, key, written)
        end
    else
        for _, requirement in ipairs(manifest.requirements(dependencies)) do
            put(entries, requirement.from, requirement)
        end
    end
    return entries
end

---Adds a requirement on the named package, in the shortest form that reads back the same.
---@param entries table
---@param requirement table
---@param name string
---@param project string? the project whose `sync` brought it
function wanted.add(entries, requirement, name, project)
    local spec, written = specs.parse(requirement.from), manifest.lockedOptions(requirement)
    written.sha256, written["for"] = requirement.sha256, project
    if spec.kind ~= "github" or spec.file then
        written.from = spec.text
    else
        local range = spec.ref and "#" .. spec.ref or not spec.pin and spec.range or nil
        written = next(written) and util.merge(written, { version = range }) or range or "*"
    end
    put(entries, spec.pin and name .. "/" .. spec.range or name, written)
end

---Drops the entries that pass a test.
---@param entries table
---@param unwanted fun(entry: table): any
function wanted.drop(entries, unwanted)
    for key, entry in pairs(entries) do
        entries[key] = not unwanted(entry) and entry or nil
    end
end

---@param entries table
---@return table[] requirements
function wanted.requirements(entries)
    return util.map(util.values(entries), function(entry)
        return entry.requirement
    end)
end

---@param entries table
---@param fields table the file's other members
---@return table fields ready to encode
function wanted.write(entries, fields)
    local dependencies = setmetatable({}, json.OBJECT)
    for _, entry in pairs(entries) do
        dependencies[entry.key] = entry.written
    end
    return util.merge(fields, { dependencies = dependencies })
end

return wanted
