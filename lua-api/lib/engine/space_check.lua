-- Checks that a transaction fits on the disk before anything is written. New files normally stand beside the old until
-- the change is whole; with `--low-space`, old files that hold nothing of the user's may be deleted first.
local disk = require("util.disk")
local diskSpace = require("store.disk_space")
local folderFiles = require("store.folder_files")
local transaction = require("store.transaction")

local spaceCheck = {}

local function spaceUsedBy(paths)
    local total = 0
    for _, path in ipairs(paths) do
        total = total + disk.fileCost(fs.getSize(path)) + disk.cost(folderFiles.list(path))
    end
    return total
end

local function filesOfLargestPackage(change)
    local largest
    local largestCost = 0
    for _, write in ipairs(change.writes) do
        local cost = disk.cost(write.files or {})
        if cost > largestCost then
            largest = write.files
            largestCost = cost
        end
    end
    return largest
end

---Raises an error of the kind `NO_SPACE` if the transaction does not fit.
---@param home string the folder of Grin's records
---@param change Transaction
---@param terms {reversible: boolean, expendable: string[], lowSpace: boolean}
---@return string[]? deleteFirst the expendable paths, if it fits only without them
function spaceCheck.check(home, change, terms)
    local needed = transaction.spaceNeeded(change, terms.reversible)
    local free = disk.freeSpace(home)
    if needed <= free then
        return nil
    elseif needed > free + spaceUsedBy(terms.expendable) then
        diskSpace.refuse(needed, free, filesOfLargestPackage(change))
    elseif not terms.lowSpace then
        diskSpace.refuse(needed, free, nil, "It fits with --low-space, which writes over the old version.")
    end
    return terms.expendable
end

return spaceCheck
