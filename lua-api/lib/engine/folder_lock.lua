-- Lets one job at a time change Grin's folder, among all the programs and tabs of a computer. Whenever the lock changes
-- hands, an interrupted transaction is finished or taken back, so no job starts from half a change.
local bootIndex = require("engine.boot_index")
local errors = require("errors")
local journal = require("journal")
local stateCache = require("engine.state_cache")
local task = require("task")

local folderLock = {}

local POLL_SECONDS = 0.2

---@type Run?
local holder

local function isHeld()
    return holder ~= nil and not holder.done
end

---Finishes or takes back an interrupted transaction, unless one is under way.
function folderLock.recoverIfFree()
    if not isHeld() then
        holder = nil
        stateCache.forget()
        journal.recover(stateCache.stagingFolder())
    end
end

-- A holder that sees no events any more was dropped by its program, as by `parallel.waitForAny`, and is stopped. Of two
-- timers, a living holder has seen at least the first, whichever of the two programs is resumed first.
local function waitOnHolder(progress)
    local waitedFor = holder --[[@as Run]]
    local eventsSeen = waitedFor.beats
    progress("Waiting for another Grin to finish")
    task.sleep(POLL_SECONDS)
    task.sleep(POLL_SECONDS)
    if waitedFor.beats == eventsSeen then
        waitedFor.done = true
    end
end

---Waits until no other job is changing the folder, then takes it for the current run.
---@param progress fun(text: string)
---@return Run holder to give to `release`
function folderLock.acquire(progress)
    if holder == task.current() then
        errors.raise(errors.CONFLICT, "A hook cannot install or remove packages.")
    end
    while isHeld() do
        waitOnHolder(progress)
    end
    folderLock.recoverIfFree()
    bootIndex.discard()
    holder = task.current() --[[@as Run]]
    return holder
end

---Gives the folder up, unless another run has taken it over since. It never raises.
---@param run Run
function folderLock.release(run)
    if holder == run then
        holder = nil
        -- If even this fails, the next command or boot tries again.
        pcall(folderLock.recoverIfFree)
    end
end

return folderLock
