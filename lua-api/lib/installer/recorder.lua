-- Runs a function while everything that it does to the disk is recorded as one package's placed files. It replaces the
-- functions of the global `fs` for as long as that takes, so every route to the disk is covered: `io`, other programs
-- and coroutines. Only the function itself and the tabs that it opens are recorded, and not what runs beside it.
local disk = require("util.disk")
local recordedFs = require("installer.recorded_fs")
local recording = require("installer.recording")
local tables = require("util.tables")

local recorder = {}

local runsUnderWay = 0

-- Grin's modules share one environment. While anything is recorded, that has the `fs` from before.
local function countRun(step)
    runsUnderWay = runsUnderWay + step
    local unrecorded = runsUnderWay > 0 and setmetatable({ fs = tables.copy(fs) }, { __index = _G })
    getmetatable(_ENV).__index = unrecorded or _G
end

-- An error names the installer's line, as it would without Grin, and not one of the recorder's.
local function resultsOf(ok, ...)
    if not ok then
        local problem = ...
        local message = type(problem) == "string" and problem:match("^installer%.record[%l_]+:%d+: (.*)")
        error(message or problem, message and 2 or 0)
    end
    return ...
end

-- Replaces functions of an API for the calls that `applies` picks. Returns the function that puts them back.
local function replace(api, replacements, applies)
    local originals, standIns = tables.copy(api), {}
    for name, replacement in pairs(replacements) do
        standIns[name] = function(...)
            if applies() then
                return resultsOf(pcall(replacement, ...))
            end
            return originals[name](...)
        end
        api[name] = standIns[name]
    end
    return function()
        for name, standIn in pairs(standIns) do
            if api[name] == standIn then
                api[name] = originals[name]
            end
        end
    end
end

-- An installer may make a file called `startup`, and then delete it or put a folder there. Grin's boot file then
-- returns at once.
local function restoreBootFolder(record)
    for number, path in pairs(record.displaced) do
        local storedAt = record.folder .. "/" .. number
        if path == "startup" and not disk.isFile(path) and fs.exists(storedAt .. "/00-grin.lua")
                and pcall(fs.move, storedAt .. "/00-grin.lua", "startup/00-grin.lua") then
            fs.delete(storedAt)
            record.displaced[number] = nil
        end
    end
end

---@class RecorderJob
---@field root string the package's own folder
---@field others PathOwners the placed files of the other packages
---@field multishell table?
---@field work function
---@field onEvent fun(name: string, ...) sees each event that the work is given
---@field onEnd fun(record: PlacedRecord, isPowerOff: boolean) called once, when the record is complete

---@param job RecorderJob
---@return boolean succeeded
---@return any problem
function recorder.run(job)
    countRun(1)
    local run = recording.new(job.root, job.others)
    local functions, handles = recordedFs.new(run, job.root)
    local tabsBefore = job.multishell and job.multishell.getCount()
    local isResumed, isOver = false, false
    local restoreFs, restoreOs

    local function isInstallersCall()
        return not isOver and (isResumed or tabsBefore and job.multishell.getCurrent() > tabsBefore)
    end

    local function finish(isPowerOff)
        if isOver then
            return
        end
        isOver = true
        for handle, path in pairs(handles) do
            pcall(handle.flush)
            run.unsummed[path] = true
        end
        restoreBootFolder(run.record)
        recording.settle(run)
        recording.compact(run)
        restoreFs()
        restoreOs()
        countRun(-1)
        job.onEnd(run.record, isPowerOff)
    end

    local powerSwitches = {}
    for name, switch in pairs(tables.pick(os, { "reboot", "shutdown" })) do
        powerSwitches[name] = function(...)
            finish(true)
            return switch(...)
        end
    end
    restoreFs = replace(_G.fs, functions, isInstallersCall)
    restoreOs = replace(_G.os, powerSwitches, isInstallersCall)

    local thread = coroutine.create(job.work)
    local event = { n = 0 }
    local ok, filterOrError
    while true do
        isResumed = true
        ok, filterOrError = coroutine.resume(thread, table.unpack(event, 1, event.n))
        isResumed = false
        if run.failure or coroutine.status(thread) == "dead" then
            break
        end
        -- An installer mostly yields to wait for a download, so the checksums are worked out in time that it has spare.
        recording.settle(run)
        repeat
            event = table.pack(coroutine.yield(filterOrError))
        until not filterOrError or event[1] == filterOrError or event[1] == "terminate"
        job.onEvent(table.unpack(event, 1, event.n))
    end
    finish(false)
    return ok and not run.failure, run.failure or not ok and filterOrError or nil
end

return recorder
