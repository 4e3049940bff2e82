-- Writes, moves and deletions that happen together or not at all. A transaction is described first, so that its cost is
-- known before anything is written. Then its files are staged, and a journal moves them into place.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local folderFiles = require("store.folder_files")
local journal = require("journal")
local journalScript = require("store.journal_script")
local plannedMoves = require("store.planned_moves")
local task = require("task")

local transaction = {}

local FOLDER_COST = disk.MINIMUM_FILE_COST

---One file, which has `contents`, or a package's folder, which has `label` and `copies`.
---@class Write
---@field path string
---@field contents string?
---@field label string? names the package in progress and errors
---@field files Entry[]? what Grin installs and records; nil for an adopted package that is brought back
---@field copies Entry[]? the user's files, which go over those

---No target may lie inside another, except among the moves.
---@class Transaction
---@field stagingFolder string
---@field writes Write[]
---@field rescues {from: string, to: string}[] moves out of what is replaced or deleted, to where nothing is
---@field moves PlannedMoves those among the user's files, played after the writes and before the deletions
---@field deletions string[]

---@param home string the folder of Grin's records
---@return Transaction
function transaction.new(home)
    local folder = fs.combine(home, ".change")
    return { stagingFolder = folder, writes = {}, rescues = {}, moves = plannedMoves.new(folder), deletions = {} }
end

---Adds the writing of a file, unless it has these contents already.
---@param change Transaction
---@param path string
---@param contents string
function transaction.addFile(change, path, contents)
    if disk.read(path) ~= contents then
        table.insert(change.writes, { path = path, contents = contents })
    end
end

---@param move Move
---@return number bytes what the game counts for the files that it moves
function transaction.costOf(move)
    if move.files then
        return disk.cost(move.files) - #disk.parents(move.path) * FOLDER_COST
    end
    return folderFiles.cost(plannedMoves.empties(move) and move.path or move.other)
end

---The free space that a transaction needs while the old files are still there.
---@param change Transaction
---@param reversible boolean whether `commit` will be given a trial
---@return number bytes
function transaction.spaceNeeded(change, reversible)
    local script = journalScript.build(change, reversible)
    local folderCount = #script.newFolders + 1 -- The staging folder is one more.
    local total = folderCount * FOLDER_COST + disk.fileCost(#script.journal)
    if script.rollback then
        total = total + disk.fileCost(#script.rollback)
    end

    local largestMove = #script.journal
    for _, write in ipairs(change.writes) do
        local recordSize = checksums.recordSize(write.files)
        local cost
        if write.contents then
            cost = disk.fileCost(#write.contents)
        else
            cost = FOLDER_COST + disk.cost(write.files or {}) + disk.cost(write.copies) + disk.fileCost(recordSize)
        end
        total = total + cost
        -- Of a package that is written in place, only the record is moved.
        local moved = script.inPlace[write] and recordSize + disk.MINIMUM_FILE_COST or cost
        largestMove = math.max(largestMove, moved)
    end
    for _, move in ipairs(plannedMoves.toPlay(change.moves)) do
        local cost = transaction.costOf(move)
        local leavesFloppy = plannedMoves.empties(move) and fs.getDrive(move.path) ~= fs.getDrive("")
        if move.files or leavesFloppy then
            total = total + cost
        end
        largestMove = math.max(largestMove, cost)
    end
    if journalScript.movesCopy() then
        return total + largestMove
    end
    return total
end

-- Returns the checksums of the files that Grin installs.
local function writePackage(write, folder)
    local record = {}
    fs.makeDir(folder)
    for _, file in ipairs(write.files or {}) do
        local contents = errors.about(write.label, file.read)
        disk.write(folder .. "/" .. file.path, contents)
        record[file.path] = checksums.of(file, contents)
        task.pause()
    end
    for _, file in ipairs(write.copies) do
        disk.write(folder .. "/" .. file.path, file.read())
        task.pause()
    end
    return record
end

local function stageWrites(change, inPlace, progress)
    for index, write in ipairs(change.writes) do
        local staged = journalScript.stagedPath(change, index)
        if write.contents then
            disk.write(staged, write.contents)
        else
            progress("Unpacking " .. write.label)
            local record = writePackage(write, inPlace[write] and write.path or staged)
            if write.files then
                checksums.write(staged, record)
            end
        end
    end
    for _, move in ipairs(plannedMoves.toPlay(change.moves)) do
        for _, file in ipairs(move.files or {}) do
            disk.write(move.other .. file.path:sub(#move.path + 1), file.read())
            task.pause()
        end
    end
end

-- Half a journal must never be played, so it gets its name only once it is whole.
local function writeWhole(folder, name, text)
    disk.write(folder .. "/new", text)
    fs.move(folder .. "/new", folder .. "/" .. name)
end

---Carries a transaction out. If it raises, `journal.recover` puts the disk right.
---@param change Transaction
---@param progress fun(text: string)
---@param trial function? work on the changed disk, whose failure takes the transaction back
function transaction.commit(change, progress, trial)
    local script = journalScript.build(change, trial ~= nil)
    if script.journal == "" then
        return
    end
    local folder = change.stagingFolder
    if script.rollback then
        writeWhole(folder, "rollback", script.rollback)
    end
    stageWrites(change, script.inPlace, progress)
    writeWhole(folder, "journal", script.journal)
    journal.play(folder .. "/journal", task.pause)
    if trial then
        trial()
        fs.delete(folder .. "/rollback")
    end
    fs.delete(folder)
end

---Carries out a removal on a disk that has no room for a journal. The packages go first, and then each of Grin's
---records is written over the old one if it fits. If it stops half-way, the folders still say what is installed.
---@param change Transaction
function transaction.commitInPlace(change)
    for _, rescue in ipairs(change.rescues) do
        fs.move(rescue.from, rescue.to)
    end
    for _, move in ipairs(plannedMoves.toPlay(change.moves)) do
        if move.kind == "discard" then
            fs.delete(move.path)
        elseif move.kind == "moveAway" then
            fs.move(move.path, move.other)
        else
            fs.move(move.other, move.path)
        end
    end
    for _, path in ipairs(change.deletions) do
        fs.delete(path)
    end
    for _, write in ipairs(change.writes) do
        local replaced = fs.exists(write.path) and folderFiles.cost(write.path) or 0
        if disk.fileCost(#write.contents) > disk.freeSpace(write.path) + replaced then
            return
        end
        disk.write(write.path, write.contents)
    end
end

return transaction
