-- The `parallel` API runs several functions as coroutines. Each receives every event that it waits for, and the next
-- one runs whenever one yields.

local function start(...)
    local tasks = table.pack(...)
    for i = 1, tasks.n do
        if type(tasks[i]) ~= "function" then
            error("bad argument #" .. i .. " (function expected, got " .. type(tasks[i]) .. ")", 3)
        end
        tasks[i] = coroutine.create(tasks[i])
    end
    return tasks
end

local function runUntilFinished(tasks, wanted)
    if tasks.n == 0 then return 0 end
    local filters, event = {}, { n = 0 }
    while true do
        local name = event[1]
        for i = 1, tasks.n do
            local task = tasks[i]
            if task and (filters[i] == nil or filters[i] == name or name == "terminate") then
                local ok, result = coroutine.resume(task, table.unpack(event, 1, event.n))
                if not ok then error(result, 0) end
                filters[i] = result
                if coroutine.status(task) == "dead" then
                    tasks[i], wanted = false, wanted - 1
                    if wanted == 0 then return i end
                end
            end
        end
        event = table.pack(os.pullEventRaw())
    end
end

---@param ... function
---@return integer first which of them finished
function waitForAny(...)
    local tasks = start(...)
    return runUntilFinished(tasks, 1)
end

---@param ... function
---@return integer last which of them finished last
function waitForAll(...)
    local tasks = start(...)
    return runUntilFinished(tasks, tasks.n)
end
