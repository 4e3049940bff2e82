-- What the locks say that a requirement should take, so that a version stays as it is for as long as it satisfies. It
-- never asks a source, and never gives an entry that was unlocked.
local lists = require("util.lists")
local locks = require("model.locks")
local pendingRequirement = require("resolve.pending_requirement")
local specs = require("model.specs")
local version = require("model.version")

local lockedVersions = {}

---@class LockedVersions
---@field previous Lock
---@field fixed Lock? a project's lock
---@field usable Lock the packages of both, without those that were unlocked
---@field directTargets table<string, LockEntry> by a spec's key, what `previous` gave it as a direct requirement
---@field dependencyTargets table<string, LockEntry> the same, as a dependency

local function addTargets(targets, lock, edges)
    for _, edge in ipairs(edges) do
        local target = lock.packages[edge.package]
        if target and not locks.isDev(target) then
            targets[specs.parse(edge.from).key] = target
        end
    end
    return targets
end

---@param previous Lock
---@param unlock table<LockEntry, true> the entries of `previous` that are to be chosen afresh
---@param fixed Lock?
---@return LockedVersions
function lockedVersions.new(previous, unlock, fixed)
    local kept = lists.filter(previous.list, function(entry)
        return not unlock[entry]
    end)
    local dependencyTargets = {}
    for _, entry in ipairs(previous.list) do
        addTargets(dependencyTargets, previous, entry.dependencies)
    end
    return {
        previous = previous,
        fixed = fixed,
        usable = locks.new({}, lists.append(kept, fixed and fixed.list)),
        directTargets = addTargets({}, previous, previous.requires),
        dependencyTargets = dependencyTargets,
    }
end

---Tells a requirement what was installed for it before, which guides a new choice.
---@param locked LockedVersions
---@param pending PendingRequirement
function lockedVersions.recallInstalled(locked, pending)
    local targets = pending.dependent and locked.dependencyTargets or locked.directTargets
    pending.installed = targets[pending.spec.key]
    pending.relative = pending.installed or lists.find(locks.versionsOf(locked.previous, pending.name or ""),
        function(entry)
            return not locks.isDev(entry)
        end)
end

local function edgesOfDependent(lock, pending)
    if pendingRequirement.isDirect(pending) then
        return lock.requires
    end
    local dependent = lock.packages[pending.dependent.candidate.id]
    return dependent and dependent.dependencies
end

-- What a lock gave to this same requirement of this same dependent.
local function givenBy(lock, usable, pending)
    local sameEdge = lists.find(edgesOfDependent(lock, pending), function(edge)
        return specs.parse(edge.from).key == pending.spec.key
    end)
    local entry = sameEdge and usable.packages[sameEdge.package]
    if entry and (not pending.name or lists.contains(locks.versionsOf(usable, pending.name), entry)) then
        return entry
    end
end

local function versionsFor(usable, pending)
    if pending.name then
        return locks.versionsOf(usable, pending.name)
    end
    return version.sort(lists.filter(usable.list, function(entry)
        return specs.parse(entry.source).key == pending.spec.sourceKey
    end))
end

---The entry that a requirement had before, or else the highest locked version that meets it.
---@param locked LockedVersions
---@param pending PendingRequirement
---@return LockEntry? entry
---@return boolean isFixed whether no other will do: a project's lock chose it, or it is the adopted folder that it had
function lockedVersions.find(locked, pending)
    local fixed = locked.fixed and givenBy(locked.fixed, locked.usable, pending)
    if fixed then
        return fixed, true
    end
    local previous = givenBy(locked.previous, locked.usable, pending)
    if pendingRequirement.isMetBy(pending, previous) then
        return previous, locks.isAdopted(previous)
    end
    local highest = lists.find(versionsFor(locked.usable, pending), function(entry)
        -- Grin uses `dev` if it is asked for. Dependencies also use it when no other version is installed.
        if locks.isDev(entry) and not pending.wantsDev and #locks.versionsOf(locked.previous, entry.name) > 1 then
            return false
        end
        return pendingRequirement.isMetBy(pending, entry)
    end)
    return highest, false
end

return lockedVersions
