-- What a computer was asked to have: the `dependencies` of its `grin/grin.json`. A member that a change does not touch
-- is written back exactly as it was read.
local json = require("format.json")
local lists = require("util.lists")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local tables = require("util.tables")
local task = require("task")

local requirements = {}

---One member of `dependencies`.
---@class DirectRequirement
---@field key string as the file spells it
---@field written any its value in the file
---@field requirement Requirement what it means, with any path made absolute
---@field project string? the project whose `sync` brought it

---@alias Requirements table<string, DirectRequirement> by key in lower case

local function put(members, key, written)
    local member = { key = key, written = written, requirement = requirementParser.member(key, written) }
    member.requirement.from = specs.inFolder(member.requirement.from, "grin")
    if type(written) == "table" then
        member.project = written["for"] or nil
    end
    members[key:lower()] = member
end

---@param fields table a decoded `grin.json`
---@return Requirements
function requirements.read(fields)
    local members = {}
    local dependencies = fields.dependencies
    local isObject = type(dependencies) == "table" and #dependencies == 0
    if isObject then
        for key, written in pairs(dependencies) do
            put(members, key, written)
            task.pause()
        end
    else
        for _, requirement in ipairs(requirementParser.dependencies(dependencies)) do
            put(members, requirement.from, requirement)
        end
    end
    return members
end

-- The version to write for a GitHub repository. A pinned tag has none, because it is part of the key.
local function writtenVersion(spec)
    if spec.ref then
        return "#" .. spec.ref
    elseif not spec.pin then
        return spec.range
    end
end

---Adds a requirement on the named package, in the shortest form that reads back the same.
---@param members Requirements
---@param requirement Requirement
---@param name string
---@param project string? the project whose `sync` brought it
function requirements.add(members, requirement, name, project)
    local spec = specs.parse(requirement.from)
    ---@type any a table of options, or else a range alone
    local written = requirementParser.lockedOptions(requirement)
    written.sha256 = requirement.sha256
    written["for"] = project
    if spec.kind ~= "github" or spec.file then
        written.from = spec.text
    elseif tables.isEmpty(written) then
        written = writtenVersion(spec) or "*"
    else
        written.version = writtenVersion(spec)
    end
    put(members, spec.pin and name .. "/" .. spec.range or name, written)
end

---@param members Requirements
---@param test fun(member: DirectRequirement): any
---@return boolean removedAny
function requirements.removeIf(members, test)
    local removedAny = false
    for key, member in pairs(members) do
        if test(member) then
            members[key] = nil
            removedAny = true
        end
    end
    return removedAny
end

---@param members Requirements
---@return Requirement[] list in the order of their keys
function requirements.list(members)
    return lists.map(tables.values(members), function(member)
        return member.requirement
    end)
end

---@param members Requirements
---@param otherFields table? the rest of the file
---@return table fields ready to encode
function requirements.write(members, otherFields)
    local dependencies = setmetatable({}, json.OBJECT)
    for _, member in pairs(members) do
        dependencies[member.key] = member.written
    end
    return tables.merge(otherFields, { dependencies = dependencies })
end

return requirements
