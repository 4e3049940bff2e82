-- Plans to take back what one package did outside `grin/packages`. Its unchanged files go, and what it displaced
-- returns. Whatever of the user's has to make way for that is moved to `grin/saved`, so nothing is lost.
local checksums = require("store.checksums")
local disk = require("util.disk")
local folderFiles = require("store.folder_files")
local lists = require("util.lists")
local locks = require("model.locks")
local pathOwners = require("store.path_owners")
local placedRecord = require("store.placed_record")
local plannedMoves = require("store.planned_moves")
local strings = require("util.strings")
local tables = require("util.tables")
local userFileRescue = require("store.user_file_rescue")

local placedRemoval = {}

---@class PlacedRemoval
---@field entry LockEntry
---@field root string its own folder
---@field record PlacedRecord
---@field moves PlannedMoves
---@field staying PathOwners the files of the packages that stay, which are left alone whatever the record says
---@field savedFolder string
---@field saved string[]
---@field returned string[]

---A displaced file or folder.
---@class Original
---@field number integer
---@field storedAt string
---@field path string where it belongs

local function save(removal, path, name)
    name = name or placedRecord.relative(removal.record, path)
    -- Files of the package's own folder may be saved in the same place.
    local isTaken = fs.exists(removal.root .. "/" .. name:match("[^/]*"))
    plannedMoves.add(removal.moves, "moveAway", path, removal.savedFolder .. (isTaken and "/placed/" or "/") .. name)
    table.insert(removal.saved, name)
end

---Plans to take the package's files away.
---@param removal PlacedRemoval
---@param successor Successor?
---@return Entry[] carried the files to copy into the successor
---@return string[] expendable the paths that hold nothing of the user's
function placedRemoval.removeFiles(removal, successor)
    local record = removal.record
    local isCarried = userFileRescue.carryTest(removal.root, removal.entry, successor)
    local actual = checksums.ofPlaced(record)
    for _, file in ipairs(record.at and successor and successor.files or {}) do
        -- A settings file that the program wrote itself is kept too, when a new version begins to ship it.
        local path = fs.combine(record.at, file.path)
        if not actual[path] and disk.isFile(path) and placedRecord.mayOwn(removal.root, path) and isCarried(file) then
            actual[path] = ""
        end
    end

    local carried = {}
    local expendable = {}
    for _, path in ipairs(tables.keys(actual)) do
        local isEdited = actual[path] ~= record.files[path]
        local stays = pathOwners.overlapping(removal.staying, path) or isEdited and placedRecord.isShared(record, path)
        if not stays and plannedMoves.kindAt(removal.moves, path) then
            local file = folderFiles.entryFor(path, placedRecord.relative(record, path))
            local goesOn = isEdited and isCarried(file)
            if goesOn then
                table.insert(carried, file)
            end
            -- A package that cannot be fetched again is saved whole, so that `undo` can bring it back.
            if locks.isAdopted(removal.entry) or (isEdited and not goesOn) then
                save(removal, path)
            else
                plannedMoves.add(removal.moves, "discard", path)
                if not isEdited then
                    table.insert(expendable, path)
                end
            end
        end
    end
    return carried, expendable
end

---What the package displaced, each folder before what is in it. Stored files of unknown origin are saved.
---@param removal PlacedRemoval
---@return Original[]
function placedRemoval.originals(removal)
    local record = removal.record
    local originals = {}
    for _, name in ipairs(fs.list(record.folder)) do
        local number = name:find("^[1-9]%d*$") and tonumber(name)
        local original = { number = number, storedAt = record.folder .. "/" .. name, path = record.displaced[number] }
        if original.path then
            originals[original.path .. "\0" .. name] = original
        elseif name ~= "record" and name ~= placedRecord.NEXT_FILE then
            save(removal, original.storedAt, "displaced-" .. name)
        end
    end
    return tables.values(originals)
end

---Plans the return of an original. If its path cannot be freed, the original is saved instead.
---@param removal PlacedRemoval
---@param original Original
function placedRemoval.bringBack(removal, original)
    local moves = removal.moves
    local path = original.path
    local occupant, source = plannedMoves.kindAt(moves, path)
    local isUnderFile = lists.any(disk.parents(path), function(parent)
        return plannedMoves.kindAt(moves, parent) == "file"
    end)
    local isOccupied = occupant and (source ~= path or placedRecord.isShared(removal.record, path))
    if isUnderFile or isOccupied or pathOwners.overlapping(removal.staying, path) then
        save(removal, original.storedAt, "displaced-" .. original.number .. "/" .. path)
        return
    elseif occupant == "folder" then
        for _, file in ipairs(folderFiles.list(path)) do
            if plannedMoves.kindAt(moves, path .. "/" .. file.path) then
                save(removal, path .. "/" .. file.path)
            end
        end
        plannedMoves.add(moves, "discard", path)
    elseif occupant then
        save(removal, path)
    end
    plannedMoves.add(moves, "bringBack", path, original.storedAt)
    table.insert(removal.returned, "/" .. path)
end

---@param removal PlacedRemoval
---@param note Note
function placedRemoval.report(removal, note)
    local title = locks.title(removal.entry)
    if #removal.returned > 0 then
        note(("What %s displaced comes back: %s."):format(title, strings.summarise(removal.returned)))
    end
    if #removal.saved > 0 then
        note(("%s leaves files that may be yours (%s). They are moved to /%s."):format(
            title, strings.summarise(removal.saved), removal.savedFolder), true)
    end
end

return placedRemoval
