-- Turns a lock into the JSON of `grin.lock` and back. Equal locks are written alike, and no id that is read can lead
-- out of the packages' folder. docs/reference/formats.md has the written form.
local errors = require("errors")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local packageNames = require("model.package_names")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local tables = require("util.tables")
local task = require("task")

local lockJson = {}

local FORMAT = 1

local function isId(id)
    local name = type(id) == "string" and id:match("^(.*)/[^./\\][^/\\]*$")
    return name and packageNames.isName(name) and fs.combine(id, "") == id
end

---Reads a decoded lock, whose format the caller has checked.
---@param fields table
---@param respell fun(id: string): string spells an id as the disk does
---@param folder string what relative paths start from
---@return Lock
function lockJson.read(fields, respell, folder)
    local function readId(id)
        if not isId(id) then
            errors.raise(errors.INVALID_INPUT, '"%s" is not the id of a package.', tostring(id))
        end
        return respell(id)
    end

    local function readEdge(written)
        local edge = requirementParser.parse(written) --[[@as LockEdge]]
        edge.from = specs.inFolder(edge.from, folder)
        edge.package = readId(written.package)
        return edge
    end

    local entries = {}
    for id, written in pairs(fields.packages or {}) do
        local entry = tables.copy(written)
        if type(entry.version) ~= "string" or type(entry.source) ~= "string" then
            errors.raise(errors.INVALID_INPUT, "%s lacks its version or source.", id)
        end
        entry.id = readId(id)
        entry.source = specs.inFolder(entry.source, folder)
        entry.name = entry.id:match("(.*)/")
        entry.dependencies = lists.map(entry.dependencies, readEdge)
        entry.options = entry.options and requirementParser.options(entry.options) or {}
        if entry.layout then
            entry.layout = require("model.package_layout").check(entry.layout)
        end
        entries[#entries + 1] = entry
        task.pause()
    end
    return locks.new(lists.map(fields.requires, readEdge), entries)
end

local function sortedEdges(edges)
    local byText = {}
    for _, edge in ipairs(edges) do
        byText[edge.from .. "\0" .. json.encode(edge)] = edge
    end
    return tables.values(byText)
end

local function unlessEmpty(value)
    if value and not tables.isEmpty(value) then
        return value
    end
    return nil
end

---@param lock Lock
---@return table fields ready to encode
function lockJson.write(lock)
    local packages = setmetatable({}, json.OBJECT)
    for id, entry in pairs(lock.packages) do
        packages[id] = tables.merge(tables.pick(entry, locks.DOWNLOAD), {
            version = entry.version,
            source = entry.source,
            aliases = unlessEmpty(entry.aliases),
            options = unlessEmpty(entry.options),
            layout = unlessEmpty(entry.layout),
            dependencies = unlessEmpty(sortedEdges(entry.dependencies)),
        })
    end
    return { format = FORMAT, requires = sortedEdges(lock.requires), packages = packages }
end

return lockJson
