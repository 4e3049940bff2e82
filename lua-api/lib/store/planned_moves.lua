-- The part of a transaction that works among the user's own files, where one path may be emptied and filled again. It
-- collects moves in order, and can say what the disk will hold after those so far.
--
-- Nothing is deleted in place and nothing is moved twice: what leaves a path goes somewhere new and stays there until
-- the change is over. That is why playing the journal again is harmless.
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local placedRecord = require("store.placed_record")

local plannedMoves = {}

---@class Move
---@field kind "discard"|"moveAway"|"bringBack"|"add"
---@field path string the path that is emptied or filled
---@field other string where its contents go to or come from
---@field files Entry[]? what is added, by whole paths

---The game runs `/startup` and `/startup.lua` before Grin can finish an interrupted change. So a package gives them up
---before anything else moves, and takes them after everything else.
---@class PlannedMoves
---@field stagingFolder string
---@field first Move[]
---@field middle Move[]
---@field last Move[]
---@field isPlacing boolean? set once the moves that take packages back are all planned
---@field count integer
---@field emptied table<string, Move> by path
---@field emptiedKeys table<string, true>
---@field broughtBack table<string, string> by path, where it is stored
---@field parentsOfBroughtBack table<string, true>

---@param stagingFolder string
---@return PlannedMoves
function plannedMoves.new(stagingFolder)
    return {
        stagingFolder = stagingFolder, first = {}, middle = {}, last = {}, count = 0,
        emptied = {}, emptiedKeys = {}, broughtBack = {}, parentsOfBroughtBack = {},
    }
end

---@param move Move
---@return boolean whether it takes something away from its path
function plannedMoves.empties(move)
    return move.kind == "discard" or move.kind == "moveAway"
end

---@param moves PlannedMoves
---@param kind "discard"|"moveAway"|"bringBack"|"add" the last two need their path to be free by then
---@param path string
---@param other string? for "moveAway" a path that does not exist before the change, and for "bringBack" the source
---@return Move
function plannedMoves.add(moves, kind, path, other)
    -- Such a step would fail each time that the journal is played, and so stop every later command.
    if fs.isReadOnly(path) or (fs.exists(path) and fs.isDriveRoot(path)) then
        errors.raise(errors.CONFLICT, "/%s is read-only, or is a drive.", path)
    end
    moves.count = moves.count + 1
    local move = { kind = kind, path = path, other = other or moves.stagingFolder .. "/m" .. moves.count }
    local key = placedRecord.key(path)
    local list = moves.middle
    if key:find("^startup/") or key == "startup.lua/" then
        list = moves.isPlacing and moves.last or moves.first
    end
    table.insert(list, move)
    if plannedMoves.empties(move) then
        moves.emptied[path] = move
        moves.emptiedKeys[key] = true
    elseif other then
        moves.broughtBack[path] = other
        for _, parent in ipairs(disk.parents(path)) do
            moves.parentsOfBroughtBack[parent] = true
        end
    end
    return move
end

local function isSpelledSo(path)
    local parent = fs.getDir(path)
    return path == ""
        or (isSpelledSo(parent) and fs.isDir(parent) and lists.contains(fs.list(parent), fs.getName(path)))
end

---What will be at a path after the moves so far, leaving new files aside.
---@param moves PlannedMoves
---@param path string
---@return "file"|"folder"|nil
---@return string? source where that is now
function plannedMoves.kindAt(moves, path)
    if moves.parentsOfBroughtBack[path] and not moves.broughtBack[path] then
        return "folder"
    end
    local source = path
    local above = path
    while above ~= "" do
        if moves.broughtBack[above] then
            source = moves.broughtBack[above] .. path:sub(#above + 1)
            break
        end
        -- On a disk that ignores letter case, another spelling of an emptied path is emptied too.
        if moves.emptied[above] or (moves.emptiedKeys[placedRecord.key(above)] and not isSpelledSo(above)) then
            return nil
        end
        above = fs.getDir(above)
    end
    if fs.exists(source) then
        return fs.isDir(source) and "folder" or "file", source
    end
end

---The moves in the order of play. Files may have been deleted since they were planned, by a hook or to make room.
---@param moves PlannedMoves
---@return Move[]
function plannedMoves.toPlay(moves)
    local function isDiscarded(path)
        return moves.emptied[path] and moves.emptied[path].kind == "discard"
    end
    return lists.filter(lists.append(lists.concat(moves.first, moves.middle), moves.last), function(move)
        local goesWithFolder = move.kind == "discard" and lists.any(disk.parents(move.path), isDiscarded)
        return not plannedMoves.empties(move) or (fs.exists(move.path) and not goesWithFolder)
    end)
end

return plannedMoves
