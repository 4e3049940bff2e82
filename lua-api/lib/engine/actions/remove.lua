-- The requirements stage of `remove`: drops the direct requirements on the named packages, so that they go, and with
-- them the dependencies that nothing else needs. It refuses to remove a package that another still needs.
local errors = require("errors")
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local packageLookup = require("engine.package_lookup")
local packageNames = require("model.package_names")
local requirements = require("store.requirements")
local strings = require("util.strings")
local tables = require("util.tables")

local remove = {}

-- Drops the requirements that spell out a name, and returns the locked versions that the name stands for.
local function dropByName(job, members, text)
    if packageNames.isBuiltIn(text) then
        errors.raise(errors.CONFLICT, "%s is built in, and cannot be removed.", text)
    end
    local wasRequired = requirements.removeIf(members, function(member)
        return lockRelations.spellsName(member.requirement, text)
    end)
    if wasRequired then
        -- A requirement that was written by hand may never have been met.
        return packageLookup.findLocked(job.sources, job.state.lock, text)
    end
    return packageLookup.requireLocked(job, text)
end

-- The packages that the other direct requirements lead to.
local function stillNeeded(lock, unwanted)
    local roots = lists.filter(locks.targets(lock.requires), function(id)
        return not unwanted[lock.packages[id]]
    end)
    return locks.new({}, locks.dependenciesFirst(lock, roots))
end

-- Of several versions of one name, it is enough that one can go. Returns those that have to stay.
local function checkRemovable(versions, remaining, note)
    local staying = lists.filter(versions, function(entry)
        return remaining.packages[entry.id]
    end)
    for _, entry in ipairs(staying) do
        local dependents = lists.map(lockRelations.dependents(remaining, entry.id), locks.title)
        local reason = locks.title(entry) .. " is still needed by " .. strings.summarise(dependents)
        if #staying == #versions then
            errors.raise(errors.CONFLICT, "%s. Remove them together.", reason)
        end
        note(reason .. ", so it stays.")
    end
    return staying
end

---@param job Job with the option `all`, everything goes
---@param given string|string[]|nil the names
---@return ResolutionRequest
function remove.request(job, given)
    if job.options.all then
        return { requirements = {}, exactLock = locks.new({}, {}) }
    end
    local lock = job.state.lock
    local members = tables.copy(job.state.requirements)
    local versionsOfEachName = lists.map(lists.wrap(given), function(text)
        return dropByName(job, members, text)
    end)
    if #versionsOfEachName == 0 then
        errors.raise(errors.INVALID_INPUT, "Name a package to remove.")
    end

    local unwanted = {}
    for _, versions in ipairs(versionsOfEachName) do
        for _, entry in ipairs(versions) do
            unwanted[entry] = true
        end
    end
    requirements.removeIf(members, function(member)
        return unwanted[lockRelations.targetOf(lock, member.requirement)]
    end)

    local remaining = stillNeeded(lock, unwanted)
    for _, versions in ipairs(versionsOfEachName) do
        for _, entry in ipairs(checkRemovable(versions, remaining, job.note)) do
            unwanted[entry] = nil
        end
    end
    return { requirements = members, unlock = unwanted }
end

return remove
