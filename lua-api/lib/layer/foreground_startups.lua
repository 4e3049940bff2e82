-- Runs startups side by side while the shell waits. One that fails does not stop the others, and if they go on for
-- long, the screen says how to get the prompt back.
local programs = require("layer.programs")

local foregroundStartups = {}

local SECONDS_BEFORE_HINT = 1

---@class RunningStartup
---@field name string its package's
---@field thread thread
---@field eventFilter string? the event that it waits for

---@param startup RunningStartup
---@return boolean isStillRunning
local function resume(startup, ...)
    local _, result = coroutine.resume(startup.thread, ...)
    startup.eventFilter = result
    if coroutine.status(startup.thread) ~= "dead" then
        return true
    elseif result ~= true and ... ~= "terminate" then
        printError(("The startup of %s failed. To skip it: grin-get startup %s off"):format(startup.name, startup.name))
    end
    return false
end

local function showHint(running, format)
    if term.getCursorPos() > 1 then
        print()
    end
    for _, startup in ipairs(running) do
        print(format:format(startup.name, startup.name))
    end
end

-- A hint must not be written into a prompt, or over a screen that a startup has drawn.
local function isScreenFree(firstRow)
    local column, row = term.getCursorPos()
    return not term.getCursorBlink() and (column == 1 or row == firstRow)
end

---Returns when all the startups have ended, or on Ctrl+T even if one of them ignores it.
---@param packages ListedPackage[] in the order in which they are to begin
---@param shell table
function foregroundStartups.run(packages, shell)
    local _, firstRow = term.getCursorPos()
    local running = {}
    for _, package in ipairs(packages) do
        local startup = { name = package.name, thread = coroutine.create(programs.run) }
        if resume(startup, shell, package.startup:sub(2)) then
            running[#running + 1] = startup
        end
    end
    local hintTimer = #running > 0 and os.startTimer(SECONDS_BEFORE_HINT)
    while #running > 0 do
        local event = table.pack(os.pullEventRaw())
        local isTerminate = event[1] == "terminate"
        local isHintDue = event[1] == "timer" and event[2] == hintTimer
        local stillRunning = {}
        for _, startup in ipairs(running) do
            local wantsEvent = isTerminate or not startup.eventFilter or startup.eventFilter == event[1]
            if isHintDue or not wantsEvent or resume(startup, table.unpack(event, 1, event.n)) then
                stillRunning[#stillRunning + 1] = startup
            end
        end
        if isTerminate then
            showHint(running, "To run the startup of %s behind the shell: grin-get startup %s background")
            break
        elseif isHintDue and isScreenFree(firstRow) then
            showHint(running, "The startup of %s is running. Hold Ctrl+T to leave it. To keep the prompt, then type: "
                .. "grin-get startup %s background")
        end
        running = stillRunning
    end
    if hintTimer then
        os.cancelTimer(hintTimer)
    end
end

return foregroundStartups
