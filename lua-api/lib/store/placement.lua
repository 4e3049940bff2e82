-- Plans what a change does outside `grin/packages`: it takes back the files of the packages that leave, and places
-- those of the packages that arrive with `--at`. A user's file that is in the way is stored with the package's record,
-- and stays there through upgrades for as long as the package needs its path.
--
-- Call `takeBack` for each package that leaves, then `place` for each that arrives, then `finish`.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local locks = require("model.locks")
local pathOwners = require("store.path_owners")
local placedRecord = require("store.placed_record")
local placedRemoval = require("store.placed_removal")
local plannedMoves = require("store.planned_moves")
local strings = require("util.strings")
local tables = require("util.tables")
local task = require("task")
local transaction = require("store.transaction")
local userFileRescue = require("store.user_file_rescue")

local placement = {}

---@class Arrival
---@field record PlacedRecord
---@field files table<string, Entry> by path on the disk

---@class Placement
---@field state State
---@field change Transaction
---@field staying PathOwners
---@field arriving PathOwners
---@field madeFolders table<string, true> each package with files in one lists it, so the last to leave removes it
---@field removals PlacedRemoval[]
---@field arrivals table<string, Arrival> by id
---@field added table<string, Move> by path, the moves that bring new files

---Reads the records of the packages of the new lock that the change leaves as they are.
---@param state State
---@param change Transaction
---@param lock Lock the new one
---@param isAdded table<string, true> by id
---@return Placement
function placement.new(state, change, lock, isAdded)
    local plan = {
        state = state, change = change, staying = pathOwners.new(), arriving = pathOwners.new(),
        madeFolders = {}, removals = {}, arrivals = {}, added = {},
    }
    for _, entry in ipairs(lock.list) do
        if not isAdded[entry.id] then
            local record = placedRecord.read(state.packages .. entry.id)
            for path in pairs(record.files) do
                pathOwners.add(plan.staying, path, entry)
            end
            for folder in pairs(record.folders) do
                plan.madeFolders[folder] = true
            end
            task.pause()
        end
    end
    return plan
end

---Plans to take back what a package placed, if anything.
---@param plan Placement
---@param leaving LockEntry
---@param successor Successor?
---@return Entry[]? carried the files to copy into the successor
---@return string[]? expendable the paths that hold nothing of the user's
function placement.takeBack(plan, leaving, successor)
    local root = plan.state.packages .. leaving.id
    local record = placedRecord.read(root)
    if not fs.isDir(record.folder) then
        return nil
    end
    local removal = {
        entry = leaving, root = root, record = record, moves = plan.change.moves, staying = plan.staying,
        savedFolder = userFileRescue.nextSavedFolder(plan.state, leaving.id), saved = {}, returned = {},
    }
    table.insert(plan.removals, removal)
    plan.madeFolders = tables.merge(plan.madeFolders, record.folders)
    return placedRemoval.removeFiles(removal, successor)
end

local function requireOwnable(plan, entry, path, name)
    local owner = pathOwners.overlapping(plan.staying, path) or pathOwners.overlapping(plan.arriving, path)
    if owner or not placedRecord.mayOwn(plan.state.packages .. entry.id, path) then
        errors.raise(owner and errors.CONFLICT or errors.REFUSED,
            "%s cannot be put at %s: /%s belongs to %s. Choose another folder with --at, or leave the file out with"
                .. ' --ignore "%s".',
            locks.title(entry), locks.at(entry), path, owner and locks.title(owner) or "the ROM or to Grin", name)
    end
end

local function isManifest(file)
    return file.path == "grin.json"
end

---Claims the paths of a package that has `--at`, or refuses them. It takes the files out of the write of the package's
---own folder, where only the manifest stays.
---@param plan Placement
---@param entry LockEntry
---@param write Write
function placement.place(plan, entry, write)
    local record = placedRecord.new(write.path)
    record.at = fs.combine(locks.at(entry), "")
    local shipped = write.files or write.copies
    local files = {}
    for index, file in ipairs(lists.concat(shipped, write.copies)) do
        if not isManifest(file) then
            local path = fs.combine(record.at, file.path)
            requireOwnable(plan, entry, path, file.path)
            files[path] = file
            if index <= #shipped then
                record.files[path] = errors.about(write.label, checksums.of, file)
            end
        end
        task.pause()
    end
    for path in pairs(files) do
        pathOwners.add(plan.arriving, path, entry)
    end
    plan.arrivals[entry.id] = { entry = entry, record = record, files = files }
    write.files = write.files and lists.filter(write.files, isManifest)
    write.copies = lists.filter(write.copies, isManifest)
end

local function removeEmptiedFolders(plan)
    local moves = plan.change.moves
    local made = {}
    for _, removal in ipairs(plan.removals) do
        made = tables.merge(made, removal.record.folders)
    end
    local folders = tables.keys(made)
    for index = #folders, 1, -1 do
        local folder = folders[index]
        local function stays(name)
            return plannedMoves.kindAt(moves, folder .. "/" .. name)
        end
        if fs.isDir(folder) and not fs.isDriveRoot(folder) and not lists.any(fs.list(folder), stays) then
            plannedMoves.add(moves, "discard", folder)
        end
        task.pause()
    end
end

-- Plans to store something under an unused number of a record, as the original of a path.
local function displace(plan, record, from, path)
    local number = #tables.keys(record.displaced) + 1
    while record.displaced[number] or fs.exists(record.folder .. "/" .. number) do
        number = number + 1
    end
    record.displaced[number] = path
    plannedMoves.add(plan.change.moves, "moveAway", from, record.folder .. "/" .. number)
end

-- Hands an original on to the arriving package that needs its path, or else brings it back.
local function settle(plan, removal, original)
    local heir = pathOwners.overlapping(plan.arriving, original.path)
    if not heir then
        placedRemoval.bringBack(removal, original)
    elseif heir.id == removal.entry.id then
        plan.arrivals[heir.id].record.displaced[original.number] = original.path
    else
        displace(plan, plan.arrivals[heir.id].record, original.storedAt, original.path)
    end
end

-- The highest path that a new file brings into being. The record gets the folders that the package answers for.
local function topOf(plan, record, path)
    local top
    for _, folder in ipairs(disk.parents(path)) do
        local isNew = plannedMoves.kindAt(plan.change.moves, folder) ~= "folder"
        if isNew or plan.madeFolders[folder] then
            record.folders[folder] = true
        end
        if isNew then
            top = top or folder
        end
    end
    return top or path
end

local function holdsOnlyBootFile(path)
    return path == "startup" and fs.isDir(path) and table.concat(fs.list(path)) == "00-grin.lua"
end

local function placeFiles(plan, arrival, note)
    local moves = plan.change.moves
    local title = locks.title(arrival.entry)
    local displaced = {}
    for _, path in ipairs(tables.keys(arrival.files)) do
        local top = topOf(plan, arrival.record, path)
        if plannedMoves.kindAt(moves, top) then
            displace(plan, arrival.record, top, top)
            if not holdsOnlyBootFile(top) then
                table.insert(displaced, "/" .. top)
            end
        end
        local move = plan.added[top] or plannedMoves.add(moves, "add", top)
        move.files = lists.append(move.files or {}, { tables.merge(arrival.files[path], { path = path }) })
        plan.added[top] = move
        task.pause()
    end
    transaction.addFile(plan.change, placedRecord.encode(arrival.record))
    if arrival.files.startup then
        note(title .. " has a file called /startup, so the game no longer starts Grin at boot."
            .. " To start it, run /grin/bin/grin-startup.lua")
    end
    if #displaced > 0 then
        note(("%s takes the place of %s. What was there is saved, and comes back when the package is removed."):format(
            title, strings.summarise(displaced)), true)
    end
end

---Plans the rest, now that every package's files are known.
---@param plan Placement
---@param note Note
function placement.finish(plan, note)
    removeEmptiedFolders(plan)
    for _, removal in ipairs(plan.removals) do
        for _, original in ipairs(placedRemoval.originals(removal)) do
            settle(plan, removal, original)
        end
        placedRemoval.report(removal, note)
    end
    plan.change.moves.isPlacing = true
    for _, arrival in ipairs(tables.values(plan.arrivals)) do
        placeFiles(plan, arrival, note)
    end
end

return placement
