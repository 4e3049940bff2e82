-- Checks that a transaction fits on the disk before anything is written. New files normally stand beside the old until
-- the change is whole; with `--low-space`, old files that hold nothing of the user's may be deleted first.
local disk = require("util.disk")
local diskSpace = require("store.disk_space")
local folderFiles = require("store.folder_files")
local lists = require("util.lists")
local plannedMoves = require("store.planned_moves")
local transaction = require("store.transaction")

local spaceCheck = {}

-- What deleting these paths frees on the computer's own disk.
local function spaceUsedBy(paths)
    local total = 0
    for _, path in ipairs(paths) do
        if fs.getDrive(path) == fs.getDrive("") then
            total = total + folderFiles.cost(path)
        end
    end
    return total
end

-- The files of the largest package that is written, and their cost. All the placed files count as one package.
local function largestPackage(change)
    local largest = {}
    for _, move in ipairs(plannedMoves.toPlay(change.moves)) do
        lists.append(largest, move.files)
    end
    for _, write in ipairs(change.writes) do
        if disk.cost(write.files or {}) > disk.cost(largest) then
            largest = write.files
        end
    end
    return largest, disk.cost(largest)
end

-- The space that each thing the user could remove takes: a package, the saved files, or a top file or folder.
local function usageByPart(state)
    local costs = {}
    for _, name in ipairs(fs.list("")) do
        if name ~= state.home and name ~= "startup" then
            costs["/" .. name] = spaceUsedBy({ name })
        end
    end
    local saved = fs.combine(state.home, "saved")
    costs["/" .. saved] = spaceUsedBy({ saved })
    for name in pairs(state.listings) do
        costs[name] = spaceUsedBy({ state.packages .. name })
    end
    local total = 0
    for part, cost in pairs(costs) do
        total = total + cost
        costs[part] = cost > 0 and cost or nil
    end
    return costs, total
end

-- Where the package is large, the error names its largest parts. Where the disk is simply full, it names what fills it.
local function refuse(state, change, needed, free)
    local files, cost = largestPackage(change)
    local costs, used = usageByPart(state)
    if cost > used then
        diskSpace.refuse(needed, free, files)
    end
    diskSpace.refuse(needed, free, nil,
        "The largest things on the disk:\n" .. diskSpace.listLargest(costs) .. "Remove something.")
end

-- Files that are placed on a floppy have to fit there too, or the journal could never be finished.
local function checkFloppies(change)
    local growth = {}
    for _, move in ipairs(plannedMoves.toPlay(change.moves)) do
        local top = move.path:match("[^/]*")
        if fs.exists(top) and fs.isDriveRoot(top) then
            growth[top] = (growth[top] or 0) + transaction.costOf(move) * (plannedMoves.empties(move) and -1 or 1)
        end
    end
    for top, needed in pairs(growth) do
        if needed > disk.freeSpace(top) then
            diskSpace.refuse(needed, disk.freeSpace(top), nil, "That is the disk in /" .. top .. ".")
        end
    end
end

---Raises an error of the kind `NO_SPACE` if the transaction does not fit, unless it is a removal.
---@param state State
---@param change Transaction
---@param terms {reversible: boolean, expendable: string[], lowSpace: boolean?, isRemoval: boolean}
---@return string[]? deleteFirst the expendable paths, if it does not fit beside them
---@return boolean? isFull true for a removal that has no room for its journal even without them
function spaceCheck.check(state, change, terms)
    checkFloppies(change)
    local needed = transaction.spaceNeeded(change, terms.reversible)
    local free = disk.freeSpace(state.home)
    if needed <= free then
        return nil
    end
    local isFull = needed > free + spaceUsedBy(terms.expendable)
    if not terms.isRemoval then
        if isFull then
            refuse(state, change, needed, free)
        elseif not terms.lowSpace then
            diskSpace.refuse(needed, free, nil, "It fits with --low-space, which writes over the old version.")
        end
    end
    return terms.expendable, isFull
end

return spaceCheck
