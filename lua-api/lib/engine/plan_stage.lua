-- The fourth stage of an operation: works out every write, move, deletion and hook that takes the disk to the new lock.
-- It refuses a change that does not fit, and it writes nothing.
local hookSchedule = require("engine.hook_schedule")
local incomingCheck = require("engine.incoming_check")
local installed = require("store.installed")
local lists = require("util.lists")
local locks = require("model.locks")
local obsoletePaths = require("store.obsolete_paths")
local placedRecord = require("store.placed_record")
local placement = require("store.placement")
local privateDownloads = require("store.private_downloads")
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
---@field isFull boolean? set for a removal that has no room for a journal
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

-- The packages that leave, with those whose folder is gone but whose placed files may still be recorded.
local function outgoing(input)
    local state = input.state
    local dropped = lists.filter(state.lock.list, function(old)
        return not input.lock.packages[old.id]
    end)
    return lists.concat(input.difference.removed, lists.filter(lists.append(dropped, input.difference.added),
        function(entry)
            return not state.folders[entry.id] and fs.isDir(placedRecord.new(state.packages .. entry.id).folder)
        end))
end

-- Returns the user's files that each added entry inherits, and the old paths that hold nothing of the user's.
local function planRescues(input, change, placing)
    local inherited = {}
    local expendable = {}
    for _, leaving in ipairs(outgoing(input)) do
        local entry = findSuccessor(input, leaving, inherited)
        local successor = entry and tables.merge(input.incoming[entry], { id = entry.id, keep = locks.keep(entry) })
        local carried, paths = placement.takeBack(placing, leaving, successor)
        lists.append(expendable, paths)
        if input.state.folders[leaving.id] then
            local ownCarried, ownPaths = userFileRescue.plan(input.state, change, leaving, successor, input.note)
            carried = lists.concat(carried, ownCarried)
            lists.append(expendable, ownPaths)
        end
        if entry then
            inherited[entry] = carried
        end
    end
    return inherited, expendable
end

local function planAddedFolders(input, change, placing, inherited)
    for _, entry in ipairs(input.difference.added) do
        local write = { path = input.state.packages .. entry.id, label = locks.title(entry) }
        if input.incoming[entry] then
            write.files = input.incoming[entry].files
            write.copies = inherited[entry] or {}
        else
            write.copies = userFileRescue.restore(input.state, change, entry)
        end
        if locks.at(entry) then
            placement.place(placing, entry, write)
        else
            table.insert(change.deletions, placedRecord.new(write.path).folder)
        end
        table.insert(change.writes, write)
    end
end

-- Returns the transaction, the old paths that hold nothing of the user's, and the messages that go with them.
local function planTransaction(input, state)
    local messages = {}
    input = tables.merge(input, {
        state = state,
        note = function(...)
            table.insert(messages, { ... })
        end,
    })
    local change = transaction.new(state.home)
    local placing = placement.new(state, change, input.lock, input.difference.isAdded)
    planStoredReleases(input, change)
    privateDownloads.plan(state, change, input.incoming)
    local inherited, expendable = planRescues(input, change, placing)
    planAddedFolders(input, change, placing, inherited)
    placement.finish(placing, input.note)
    lists.append(change.deletions, obsoletePaths.find(state, input.lock))
    recordFiles.plan(state, change, input.requirements, input.lock, input.noScripts and {} or input.difference.added,
        input.note)
    return change, expendable, messages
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

    incomingCheck.run(state, difference.added, input.incoming, input.note)
    local hooks = hookSchedule.none()
    if not input.noScripts then
        hooks = hookSchedule.of(state, input.lock, difference, input.incoming)
    end

    local change, expendable, messages = planTransaction(input, state)
    local deleteFirst, isFull = spaceCheck.check(state, change, {
        reversible = #hooks.prepare > 0,
        expendable = expendable,
        lowSpace = input.lowSpace,
        isRemoval = #difference.added == 0 and #difference.removed > 0,
    })
    if isFull then
        change, deleteFirst, messages = planTransaction(input, tables.merge(state, { isFull = true }))
        table.insert(deleteFirst, fs.combine(state.home, "undo.json"))
    end
    for _, message in ipairs(messages) do
        input.note(table.unpack(message))
    end

    local addedInLockOrder = lists.filter(input.lock.list, function(entry)
        return difference.isAdded[entry.id]
    end)
    return {
        transaction = change,
        hooks = hooks,
        deleteFirst = deleteFirst,
        isFull = isFull,
        added = describeAll(state, input.lock, addedInLockOrder),
        removed = describeAll(state, state.present, difference.removed),
    }
end

return planStage
