-- The error for what does not fit on the disk. It says how much is missing, and what would make the package smaller.
local disk = require("util.disk")
local errors = require("errors")
local strings = require("util.strings")
local tables = require("util.tables")

local diskSpace = {}

local MOST_PARTS_LISTED = 5

---@param costs table<string, number> bytes, by the name of a part
---@return string lines for the costliest parts
function diskSpace.listLargest(costs)
    local parts = tables.keys(costs)
    table.sort(parts, function(a, b)
        return costs[a] > costs[b]
    end)
    local text = ""
    for index = 1, math.min(#parts, MOST_PARTS_LISTED) do
        text = text .. ("  %s  %s\n"):format(parts[index], strings.withCommas(costs[parts[index]]))
    end
    return text
end

-- Advice that lists the costliest files and folders at the top of a package.
local function largestParts(files)
    local costs = {}
    for _, file in ipairs(files) do
        local part = file.path:match("^[^/]*/?")
        costs[part] = (costs[part] or 0) + disk.fileCost(file.size)
    end
    return "Its largest parts:\n" .. diskSpace.listLargest(costs)
        .. "Take only what you need with --include FOLDER/**, or remove something."
end

---Raises an error of the kind `NO_SPACE`.
---@param needed number
---@param free number
---@param files Entry[]? those of the largest package
---@param advice string? said in place of the usual advice
function diskSpace.refuse(needed, free, files, advice)
    if not advice then
        advice = files and largestParts(files) or "Delete something."
    end
    errors.raise(errors.NO_SPACE,
        "Not enough space: this needs %s bytes, and the disk has %s free. Nothing was changed.\n%s",
        strings.withCommas(needed), strings.withCommas(free), advice)
end

return diskSpace
