-- Turns a transaction into the text of its journal, and of the rollback that takes it back. It looks at the disk and
-- writes nothing. docs/reference/formats.md describes the steps.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local plannedMoves = require("store.planned_moves")
local task = require("task")

local journalScript = {}

-- Before CC:Tweaked 1.102, a move is a copy and then a deletion.
local FIRST_MINOR_VERSION_THAT_RENAMES = 102

---@class JournalScript
---@field journal string empty if there is nothing to do
---@field rollback string? nil if the transaction needs none
---@field newFolders string[] the folders that it makes above its targets
---@field inPlace table<Write, true> the new packages that are written where they belong, and not staged

---@return boolean whether a move on this computer needs the space for a second copy
function journalScript.movesCopy()
    local minorVersion = tonumber(_HOST:match("^ComputerCraft 1%.(%d+)") or 0)
    return minorVersion < FIRST_MINOR_VERSION_THAT_RENAMES
end

---@param change Transaction
---@param index integer the position of one of its writes
---@return string path where that write is staged
function journalScript.stagedPath(change, index)
    return change.stagingFolder .. "/" .. index
end

local function step(...)
    return table.concat({ ... }, "\t") .. "\n"
end

-- The folders that are missing above a path, highest first. A file in their place would stop the journal for good.
local function missingParents(path)
    local missing = {}
    for _, parent in ipairs(disk.parents(path)) do
        if not fs.exists(parent) then
            missing[#missing + 1] = parent
        elseif not fs.isDir(parent) then
            errors.raise(errors.CONFLICT, "/%s is a file, and Grin needs a folder there. Rename it.", parent)
        end
    end
    return missing
end

-- The step that plays a move, and the one that takes it back, which does nothing if the move was never played.
local function stepsOf(move)
    local path, other = move.path, move.other
    if plannedMoves.empties(move) then
        return step("keep", path, other), step("put", other, path)
    elseif move.kind == "bringBack" then
        return step("keep", other, path), step("keep", path, other)
    end
    -- Where a new file takes the place of an old one, putting that back removes it.
    return step("put", other, path), fs.exists(path) and "" or step("delete", path)
end

local function reversed(list)
    local copy = {}
    for index, item in ipairs(list) do
        copy[#list + 1 - index] = item
    end
    return copy
end

---@param change Transaction
---@param reversible boolean whether it must be possible to take it back after the journal has been played
---@return JournalScript
function journalScript.build(change, reversible)
    local forward = {}
    local backward = {}
    local newFolders = {}

    local rescued = {}
    for _, rescue in ipairs(change.rescues) do
        table.insert(forward, step("keep", rescue.from, rescue.to))
        rescued[rescue.from] = true
        lists.append(newFolders, missingParents(rescue.to))
    end
    local moves = plannedMoves.toPlay(change.moves)
    for _, move in ipairs(moves) do
        if move.kind == "moveAway" then
            lists.append(newFolders, missingParents(move.other))
        end
    end
    local rescueFolders = lists.unique(newFolders)

    -- Puts what is staged in the target's place, or with nothing staged, deletes the target.
    local function replace(target, staged)
        local missing = missingParents(target)
        if not fs.exists(target) then
            table.insert(backward, step("delete", missing[1] or target))
        elseif reversible and not rescued[target] then
            local parked = change.stagingFolder .. "/old-" .. #forward
            table.insert(forward, step("keep", target, parked))
            table.insert(backward, step("put", parked, target))
        end
        if staged then
            table.insert(forward, step("put", staged, target))
            lists.append(newFolders, missing)
        else
            table.insert(forward, step("delete", target))
        end
    end

    -- Where moves copy, a new package is written where it belongs, and deleted again unless the journal gets written.
    local inPlace = {}
    local inPlaceCleanup = {}
    for index, write in ipairs(change.writes) do
        local staged = journalScript.stagedPath(change, index)
        if write.files and journalScript.movesCopy() and not fs.exists(write.path) then
            local missing = missingParents(write.path)
            inPlace[write] = true
            table.insert(reversible and backward or inPlaceCleanup, step("delete", missing[1] or write.path))
            lists.append(newFolders, missing)
        else
            replace(write.path, staged)
        end
        if write.files then
            replace(checksums.pathFor(write.path), checksums.pathFor(staged))
        end
        task.pause()
    end
    for _, move in ipairs(moves) do
        local forwardStep, backwardStep = stepsOf(move)
        table.insert(forward, forwardStep)
        table.insert(backward, backwardStep)
    end
    for _, path in ipairs(change.deletions) do
        if fs.exists(path) then
            replace(path, nil)
        end
    end

    -- A later step may fill the path that an earlier one emptied, so they are taken back last first.
    backward = reversed(backward)
    for _, rescue in ipairs(change.rescues) do
        table.insert(backward, step("put", rescue.to, rescue.from))
    end
    for _, folder in ipairs(rescueFolders) do
        table.insert(backward, step("delete", folder))
    end

    local rollback
    if reversible then
        rollback = table.concat(backward)
    elseif #inPlaceCleanup > 0 then
        rollback = table.concat(inPlaceCleanup)
        table.insert(forward, 1, step("delete", change.stagingFolder .. "/rollback"))
    end
    return {
        journal = table.concat(forward),
        rollback = rollback,
        newFolders = lists.unique(newFolders),
        inPlace = inPlace,
    }
end

return journalScript
