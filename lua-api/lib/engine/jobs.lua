-- Runs one call of the API as a job: takes the folder lock if the call changes anything, reads the disk, and hands over
-- to the call's module. A failure comes back as `nil, message`; only "Terminated" is raised.
local apiHelpers = require("engine.api_helpers")
local errors = require("errors")
local folderLock = require("engine.folder_lock")
local messageLog = require("engine.message_log")
local stateCache = require("engine.state_cache")
local task = require("task")

local jobs = {}

---The options of a call, as docs/reference/lua-api.md lists them. Those of a requirement are among them.
---@class JobOptions: PackageOptions
---@field version string?
---@field dryRun boolean?
---@field offline boolean?
---@field noScripts boolean?
---@field yes true|string|nil allows every installer, or the one with this spec
---@field lowSpace boolean?
---@field folder string? the working folder of an installer's line
---@field all boolean?
---@field latest boolean?
---@field frozen boolean?
---@field repair boolean?
---@field outdated boolean?
---@field onProgress fun(text: string)?
---@field onMessage fun(text: string, isWarning: boolean)?
---@field carried (fun(id: string): table?)? the archives that an author's installer brings along

---What one call of the API knows, and how it reports.
---@class Job
---@field options JobOptions
---@field offline boolean?
---@field progress fun(text: string)
---@field log MessageLog
---@field note Note adds to the log
---@field state State the computer as the job found it
---@field sources Sources

-- The calls that change what is installed. Each module is an `Action`.
local ACTIONS = {
    install = "engine.actions.install",
    reinstall = "engine.actions.reinstall",
    remove = "engine.actions.remove",
    upgrade = "engine.actions.upgrade",
    undo = "engine.actions.undo",
    sync = "engine.actions.sync",
}

-- The other calls. Each module has a function `run(job, ...)`.
local QUERIES = {
    get = "engine.queries.get",
    info = "engine.queries.info",
    outdated = "engine.queries.outdated",
    releases = "engine.queries.releases",
    search = "engine.queries.search",
    selfUpgrade = "self_upgrade",
    verify = "engine.queries.verify",
}

local function ignore() end

local function newJob(options)
    local log = messageLog.new(options.onMessage)
    return {
        options = options,
        offline = options.offline,
        progress = options.onProgress or ignore,
        log = log,
        note = log.note,
    }
end

---@param name string a key of `ACTIONS` or `QUERIES`
---@param options JobOptions?
---@param ... any the call's arguments
---@return any result
---@return string? problem
function jobs.run(name, options, ...)
    options = options or {}
    apiHelpers.expect("table", options)
    local job = newJob(options)
    local isChange = ACTIONS[name] or (name == "verify" and options.repair)
    local lockHolder

    local function work(...)
        if isChange and not options.dryRun then
            lockHolder = folderLock.acquire(job.progress)
        else
            folderLock.recoverIfFree()
        end
        job.state = stateCache.read()
        job.sources = require("source.sources").new(job)
        function job.sources.withInstallerOffer(...)
            return require("engine.installer_offer").afterAssetTie(job, ...)
        end
        function job.sources.layOut(offer)
            return require("engine.layout_step").run(job, offer)
        end
        if (isChange or name == "verify") and job.state.refusal then
            errors.rethrow(job.state.refusal)
        end
        if ACTIONS[name] then
            return require("engine.operation").apply(job, require(ACTIONS[name]), ...)
        end
        return require(QUERIES[name]).run(job, ...)
    end

    -- The inner `pcall` catches the job's own failure, and the outer one the run being stopped.
    local ranToEnd, outcome, result = pcall(task.run, pcall, work, ...)
    if lockHolder then
        folderLock.release(lockHolder)
    end
    if not ranToEnd then
        errors.rethrow(outcome)
    elseif not outcome then
        return nil, tostring(result)
    end
    return result
end

return jobs
