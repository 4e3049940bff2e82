-- The fourth stage of an operation: works out every write, move, deletion and hook that takes the disk to the new lock.
-- It refuses a change that does not fit, and it writes nothing.
local hookSchedule = require("engine.hook_schedule")
local installed = require("store.installed")
local lists = require("util.lists")
local locks = require("model.locks")
local obsoletePaths = require("store.obsolete_paths")
local recordFiles = require("store.record_files")
local spaceCheck = require("engine.space_check")
local storedReleases = require("store.stored_releases")
local tables = require("util.tables")
local transaction = require("store.transaction")
local userFileRescue = require("store.user_file_rescue")
local version = require("model.version")

local planStage = {}

---@class PlanInput
---@field state State
---@field requirements Requirements the new ones
---@field lock Lock the new one
---@field difference Difference
---@field incoming Incoming
---@field releasesSeen table<string, Release[]> what the sources listed, by name in lower case
---@field noScripts boolean?
---@field lowSpace boolean?
---@field note Note

---@class Plan
---@field transaction Transaction
---@field hooks HookSchedule
---@field deleteFirst string[]? set if the transaction fits only once these old files are gone
---@field added InstalledPackage[]
---@field removed InstalledPackage[]

local function planStoredReleases(input, change)
    local names = lists.unique(lists.map(input.difference.added, function(entry)
        return entry.name
    end))
    for _, name in ipairs(names) do
        local text = storedReleases.encode(input.releasesSeen[name:lower()])
        if text then
            transaction.addFile(change, storedReleases.pathFor(input.state.packages .. name), text)
        end
    end
end

-- The incoming version that inherits the user's files from one that leaves: the same version, or else the highest.
-- No version inherits from two.
local function findSuccessor(input, leaving, inherited)
    local eligible = version.sort(lists.filter(input.difference.added, function(entry)
        local answersToName = entry.name == leaving.name or lists.contains(entry.aliases, leaving.name)
        return answersToName and input.incoming[entry] and not inherited[entry]
    end))
    local sameVersion = lists.find(eligible, function(entry)
        return entry.id == leaving.id
    end)
    return sameVersion or eligible[1]
end

-- Returns the user's files that each added entry inherits, and the old paths that hold nothing of the user's.
local function planRescues(input, change)
    local inherited = {}
    local expendable = {}
    for _, leaving in ipairs(input.difference.removed) do
        local entry = findSuccessor(input, leaving, inherited)
        local successor = entry and tables.merge(input.incoming[entry], { id = entry.id })
        local carried, paths = userFileRescue.plan(input.state, change, leaving, successor, input.note)
        if entry then
            inherited[entry] = carried
        end
        lists.append(expendable, paths)
    end
    return inherited, expendable
end

local function planAddedFolders(input, change, inherited)
    for _, entry in ipairs(input.difference.added) do
        local write = { path = input.state.packages .. entry.id, label = locks.title(entry) }
        if input.incoming[entry] then
            write.files = input.incoming[entry].files
            write.copies = inherited[entry] or {}
        else
            write.copies = userFileRescue.restore(input.state, change, entry)
        end
        table.insert(change.writes, write)
    end
end

local function describeAll(state, lock, entries)
    return lists.map(entries, function(entry)
        return installed.describe(state, lock, entry)
    end)
end

---@param input PlanInput
---@return Plan
function planStage.run(input)
    local state = input.state
    local difference = input.difference

    local hooks = hookSchedule.none()
    if not input.noScripts then
        hooks = hookSchedule.of(state, input.lock, difference, input.incoming)
    end

    local change = transaction.new(state.home)
    planStoredReleases(input, change)
    local inherited, expendable = planRescues(input, change)
    planAddedFolders(input, change, inherited)
    lists.append(change.deletions, obsoletePaths.find(state, input.lock))
    recordFiles.plan(state, change, input.requirements, input.lock, input.note)

    local deleteFirst = spaceCheck.check(state.home, change, {
        reversible = #hooks.prepare > 0,
        expendable = expendable,
        -- On a full disk, a change that only removes turns on `--low-space` itself.
        lowSpace = input.lowSpace or #difference.added == 0,
    })

    local addedInLockOrder = lists.filter(input.lock.list, function(entry)
        return difference.isAdded[entry.id]
    end)
    return {
        transaction = change,
        hooks = hooks,
        deleteFirst = deleteFirst,
        added = describeAll(state, input.lock, addedInLockOrder),
        removed = describeAll(state, state.present, difference.removed),
    }
end

return planStage
