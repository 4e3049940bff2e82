-- Does work that may fail for many items at once, so that their requests overlap. Which failure is reported does not
-- depend on which request happens to end first.
local errors = require("errors")
local task = require("task")

local concurrently = {}

---Calls `work` for every item, then raises the failure of the earliest item that had one.
---@generic T, R
---@param items T[]
---@param work fun(item: T): R?
---@return table<T, R> results by item
function concurrently.map(items, work)
    local results = {}
    local failures = {}
    task.each(items, function(item)
        local ok, result = pcall(work, item)
        if ok then
            results[item] = result
        else
            failures[item] = result
        end
    end)
    for _, item in ipairs(items) do
        if failures[item] then
            errors.rethrow(failures[item])
        end
    end
    return results
end

return concurrently
