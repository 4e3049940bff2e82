-- Runs one call of the API: takes its turn, reads the disk, and turns an error into `nil, message`.
local journal = require("journal")
local queries = require("engine.queries")
local task = require("task")
local util = require("util")

local jobs = {}

local CHANGES = { install = true, remove = true, upgrade = true, undo = true, sync = true }

-- The run that is changing the disk.
local holder

---Finishes or takes back an interrupted change, unless one is under way.
function jobs.recover()
    if not holder or holder.done then
        holder = nil
        queries.forget()
        journal.recover(fs.combine(queries.api.getGrinDir(), ".change"))
    end
end

-- A holder that sees no events any more was dropped by its program, as by `parallel.waitForAny`.
local function takeTurn(job)
    if holder == task.current() then
        util.fail("A hook cannot install or remove packages.")
    end
    while holder and not holder.done do
        local waitedFor, beats = holder, holder.beats
        job.progress("Waiting for another Grin to finish")
        task.sleep(0.2)
        task.sleep(0.2)
        waitedFor.done = waitedFor.done or waitedFor.beats == beats
    end
    jobs.recover()
    holder = task.current()
end

local function newJob(options)
    local job = { options = options, offline = options.offline, notes = {}, warnings = {} }
    job.progress = options.onProgress or function() end
    function job.note(text, isWarning)
        local said = isWarning and job.warnings or job.notes
        if not job[text] then
            job[text], said[#said + 1] = true, text
            if options.onMessage then
                options.onMessage(text, isWarning or false)
            end
        end
    end
    return job
end

---@param name string a function of `engine.changes` or `engine.questions`
---@param options table?
---@return any result
---@return string? problem
function jobs.run(name, options, ...)
    queries.api.expect("table", options or {})
    local job, turn = newJob(options or {}), nil

    local function work(...)
        local changes = CHANGES[name] or name == "verify" and job.options.repair
        if changes and not job.options.dryRun then
            takeTurn(job)
            turn = holder
        else
            jobs.recover()
        end
        job.state = queries.read()
        job.sources = require("source.sources").new(job)
        if changes and job.state.refusal then
            util.fail(job.state.refusal)
        end
        return require(CHANGES[name] and "engine.changes" or "engine.questions")[name](job, ...)
    end

    local ended, ok, result = pcall(task.run, pcall, work, ...)
    if turn and turn == holder then
        holder = nil
        -- If even this fails, the next command or boot tries again.
        pcall(jobs.recover)
    end
    if not ended then
        error(ok, 0)
    elseif not ok then
        return nil, tostring(result)
    end
    return result
end

return jobs
