-- Runs long work so that the computer stays alive: the work yields often, and the events that arrive meanwhile are
-- queued again for the caller when it ends.
local task = {}

local WAKE = "grin_yield"
-- How long a run computes before it yields.
local SLICE_MS = 200
-- The game rounds a timer to its ticks, so one may end this much early.
local TICK_SECONDS = 0.05
-- How many events the game queues for a computer.
local QUEUE_SIZE = 256
-- The game runs this many requests at once. Another program's request waits in the game's queue until one ends.
local WORKERS = 16

-- The run whose code is executing at this moment.
local current
-- When Grin last saw an event. It outlasts a run, so that a loop of short calls yields too.
local lastEvent = os.epoch("utc")
-- Events that Grin itself waits for, by `eventKey`.
local awaited = {}

local function eventKey(event)
    return tostring(event[1]):match("^%l*") .. tostring(event[2])
end

---Makes sure that the waiting parts of this run are resumed soon.
function task.wake()
    if not current.waking then
        current.waking = true
        os.queueEvent(WAKE)
    end
end

---Yields if this run has computed for a while. Outside a run it does nothing.
function task.pause()
    if current and math.abs(os.epoch("utc") - lastEvent) > SLICE_MS then
        task.wake()
        coroutine.yield()
    end
end

---Waits for an event that belongs to Grin, which the caller will not get back. The game drops events, timers included,
---while the queue is full. Other events then follow, so the clock is read after each.
---@param kind string the start of its name
---@param id string|number its first value
---@param seconds number the longest to wait
---@return table? event nil if the time ran out
function task.await(kind, id, seconds)
    local key = kind .. id
    local deadline = os.clock() + seconds - TICK_SECONDS
    local timer = os.startTimer(seconds)
    awaited[key] = current
    awaited["timer" .. timer] = current
    current.timers[timer] = true
    local event, isAwaited
    repeat
        event = { coroutine.yield() }
        isAwaited = eventKey(event) == key and event[1] ~= "http_check"
    until isAwaited or eventKey(event) == "timer" .. timer or os.clock() >= deadline
    os.cancelTimer(timer)
    return isAwaited and event or nil
end

---@param seconds number
function task.sleep(seconds)
    task.await("sleep", "", seconds)
end

---Calls `work` for each item, several at a time. `work` must not raise.
---@param items any[]
---@param work fun(item: any)
function task.each(items, work)
    local workers = {}
    local taken = 0
    local function worker()
        while taken < #items do
            taken = taken + 1
            work(items[taken])
            task.pause()
        end
    end
    for index = 1, math.min(#items, WORKERS) do
        workers[index] = worker
    end
    if #workers > 1 then
        parallel.waitForAll(table.unpack(workers))
    else
        worker()
    end
end

---@class Run
---@field beats number how many events it has seen
---@field timers table<number, true> those that it started, which are cancelled when it ends
---@field done boolean? set when it ends; setting it from outside stops the run
---@field interactive boolean? while set, what the user types is used up rather than given back
---@field ownsEvent (fun(event: any[]): boolean)? picks further events that are not given back

---@return Run? the run that is executing
function task.current()
    return current
end

---Calls `work` as a run and returns its results. Its errors, and "Terminated", are raised.
---@param work function
---@return any ...
function task.run(work, ...)
    if current then
        return work(...)
    end
    local run = { beats = 0, timers = {} }
    -- The events that were meant for the caller.
    local held = {}
    local values
    -- The body must be Lua: CC:Tweaked 1.113 hangs when a coroutine made of `pcall` itself yields and then catches.
    local thread = coroutine.create(function(...)
        values = table.pack(work(...))
    end)

    local function pull()
        local event = table.pack(coroutine.yield())
        local name = tostring(event[1])
        lastEvent = os.epoch("utc")
        run.beats = run.beats + 1
        run.done = run.done or name == "terminate"
        local typed = run.interactive and (name == "char" or name:find("^key") or name == "paste")
        -- A status event has reached whoever listens in parallel, and must not reach them twice.
        local isGrinsOwn = name == WAKE or name == "grin_install_status" or awaited[eventKey(event)]
            or (run.ownsEvent and run.ownsEvent(event))
        if not (isGrinsOwn or typed or name == "terminate" or #held == QUEUE_SIZE) then
            held[#held + 1] = event
        end
        return event
    end

    local event = table.pack(...)
    local ok, filterOrError
    while not run.done do
        current = run
        run.waking = false
        ok, filterOrError = coroutine.resume(thread, table.unpack(event, 1, event.n))
        current = nil
        if coroutine.status(thread) == "dead" then
            break
        end
        repeat
            event = pull()
        until run.done or not filterOrError or filterOrError == event[1]
    end

    for timer in pairs(run.timers) do
        os.cancelTimer(timer)
    end
    -- Empty the queue first, so that the caller's events keep their order.
    if #held > 0 then
        local marker = tostring(run)
        os.queueEvent(WAKE, marker)
        for _ = 1, QUEUE_SIZE do
            if pull()[2] == marker then
                break
            end
        end
    end
    for _, saved in ipairs(held) do
        os.queueEvent(table.unpack(saved, 1, saved.n))
    end
    for key, owner in pairs(awaited) do
        if owner == run then
            awaited[key] = nil
        end
    end

    local stopped = run.done
    run.done = true
    if stopped then
        error("Terminated", 0)
    elseif not ok then
        error(filterOrError, 0)
    end
    return table.unpack(values, 1, values.n)
end

return task
