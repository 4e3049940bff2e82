-- The pipeline that every change to a computer goes through: requirements, lock, fetch, plan, transaction. Commands
-- differ only in the first stage, their action. No package is touched before the last stage, which a dry run skips.
local errors = require("errors")
local fetchStage = require("engine.fetch_stage")
local heldBackNotes = require("engine.held_back_notes")
local lists = require("util.lists")
local lockStage = require("engine.lock_stage")
local locks = require("model.locks")
local packageChecks = require("engine.package_checks")
local planStage = require("engine.plan_stage")
local programClashes = require("engine.program_clashes")
local transactionStage = require("engine.transaction_stage")

local operation = {}

---The requirements stage of one command: a module of `engine/actions`.
---@class Action
---@field request fun(job: Job, argument: any): ResolutionRequest

---What an action asks for.
---@class ResolutionRequest
---@field requirements Requirements what the computer is to want from now on
---@field unlock table<LockEntry, true>? the locked entries whose versions are to be chosen afresh
---@field fixed Lock? a project's lock, whose choices hold whatever else is asked for
---@field exactLock Lock? the lock to use whole, without resolving
---@field confirmed string[]? for `undo`, the ids of the installers in that lock that had run
---@field frozen boolean? whether it is an error for the lock to change
---@field reinstall table<string, true>? the ids to unpack again although the lock says that they are in place
---@field refreshed table<string, true>? the names, in lower case, that the user expects the best release of

---What a change did, as the API shows it.
---@class Change
---@field added InstalledPackage[]
---@field removed InstalledPackage[]
---@field hooks string[]
---@field notes string[]
---@field warnings string[]

---@param job Job whose run holds the folder lock, unless this is a dry run
---@param action Action
---@param argument any what the command was given, such as the specs to install
---@return Change
function operation.apply(job, action, argument)
    local state = job.state
    local sources = job.sources

    local request = action.request(job, argument)
    if lists.any(state.lock.list, locks.isInstaller) then
        require("installer.gate").keepUnrunnable(job, request)
    end
    local lock = lockStage.run(state, request, sources, job.note)
    if lists.any(lock.list, locks.isInstaller) then
        request.reinstall = require("installer.gate").check(job, request, lock)
    end
    heldBackNotes.add(state.lock, lock, request.refreshed or {}, sources.seen, job.note)
    local difference, incoming = fetchStage.run(state.present, lock, request.reinstall or {}, sources)
    local isPlanned, plan = pcall(planStage.run, {
        state = state,
        requirements = request.requirements,
        lock = lock,
        difference = difference,
        incoming = incoming,
        releasesSeen = sources.seen,
        noScripts = job.options.noScripts,
        lowSpace = job.options.lowSpace,
        note = job.note,
    })
    if not isPlanned and errors.is(plan, errors.NO_SPACE) then
        errors.raise(errors.NO_SPACE, "%s%s", plan, packageChecks.describeParts(job, lock, difference.added, incoming))
    elseif not isPlanned then
        errors.rethrow(plan)
    end
    packageChecks.report(job, lock, difference.added, incoming)
    if not job.options.dryRun then
        transactionStage.run(plan, job.progress)
        programClashes.warn(state.packages, lock, difference.isAdded, job.note)
    end

    return {
        added = plan.added,
        removed = plan.removed,
        hooks = plan.hooks.descriptions,
        notes = job.log.notes,
        warnings = job.log.warnings,
    }
end

return operation
