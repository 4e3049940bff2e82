-- Answers which requirement a package of a lock is there for, and the reverse. It only reads the lock that it is given.
local lists = require("util.lists")
local locks = require("model.locks")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")

local lockRelations = {}

---@param lock Lock
---@param requirement Requirement a direct one
---@return LockEntry? entry the package that the lock gave it
function lockRelations.targetOf(lock, requirement)
    local key = specs.parse(requirement.from).key
    for _, edge in ipairs(lock.requires) do
        if specs.parse(edge.from).key == key then
            return lock.packages[edge.package]
        end
    end
end

---@param requirement Requirement
---@param name string
---@return boolean whether the requirement itself names that package, in any letter case
function lockRelations.spellsName(requirement, name)
    return (requirementParser.nameOf(requirement) or ""):lower() == name:lower()
end

---@param lock Lock
---@param requirement Requirement a direct one
---@param name string
---@return boolean whether it is a requirement on that package, under any of the package's names
function lockRelations.isOnPackage(lock, requirement, name)
    return lockRelations.spellsName(requirement, name)
        or lists.contains(locks.versionsOf(lock, name), lockRelations.targetOf(lock, requirement))
end

---@param lock Lock
---@param entry LockEntry
---@return boolean? whether it is there as `user/repo/TAG`, and for no other direct requirement
function lockRelations.isPinned(lock, entry)
    return lock.direct[entry.id] and lists.all(lock.requires, function(edge)
        return edge.package ~= entry.id or specs.parse(edge.from).pin
    end)
end

---@param lock Lock
---@param id string
---@return LockEntry[] entries the other packages that depend on it
function lockRelations.dependents(lock, id)
    return lists.filter(lock.list, function(entry)
        return entry.id ~= id and lists.contains(locks.targets(entry.dependencies), id)
    end)
end

---@param lock Lock
---@return LockEdge[] edges the direct requirements, and those of every package
function lockRelations.allEdges(lock)
    local edges = lists.concat(lock.requires)
    for _, entry in ipairs(lock.list) do
        lists.append(edges, entry.dependencies)
    end
    return edges
end

return lockRelations
