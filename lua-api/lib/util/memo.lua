-- Does each piece of work once, even when several parts of a task ask for it at the same time.
local errors = require("errors")
local task = require("task")

local memo = {}

---Calls `work` with the other arguments, unless that has been begun for this key. Later callers wait for the first,
---and get its result or its error.
---@alias Memo fun(key: string, work: function, ...): any

---@return Memo
function memo.new()
    local attempts = {}
    return function(key, work, ...)
        local attempt = attempts[key]
        if not attempt then
            attempt = {}
            attempts[key] = attempt
            attempt.succeeded, attempt.result = pcall(work, ...)
            attempt.isFinished = true
            -- Whoever waits may have seen the current event already, and needs another.
            if attempt.isAwaited then
                task.wake()
            end
        end
        while not attempt.isFinished do
            attempt.isAwaited = true
            coroutine.yield()
        end
        if not attempt.succeeded then
            errors.rethrow(attempt.result)
        end
        return attempt.result
    end
end

return memo
