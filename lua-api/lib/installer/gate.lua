-- Decides, between the lock stage and the fetch stage, which installers a change runs and whether it may. A line that
-- has not run on this computer needs a yes. The engine only puts the script in the package's folder; `installer.runs`
-- runs it once the change is over.
local errors = require("errors")
local lines = require("installer.lines")
local lists = require("util.lists")
local locks = require("model.locks")
local tables = require("util.tables")

local gate = {}

local function isWaiting(state, entry)
    return fs.exists(state.packages .. entry.id .. "/" .. lines.SCRIPT)
end

local function hasRunHere(state, entry)
    return lists.any(state.present.list, function(old)
        return old.source == entry.source and not isWaiting(state, old)
    end)
end

---Under `--no-scripts`, keeps an upgrade from taking back the work of an installer that could not then run again.
---@param job Job
---@param request ResolutionRequest
function gate.keepUnrunnable(job, request)
    for entry in pairs(job.options.noScripts and request.unlock or {}) do
        if locks.isInstaller(entry) then
            request.unlock[entry] = nil
            job.note(locks.title(entry) .. " is left as it is, since its installer cannot run here.", true)
        end
    end
end

---@param job Job
---@param request ResolutionRequest
---@param lock Lock the new one
---@return table<string, true> reinstall the request's, with the installers that run again
function gate.check(job, request, lock)
    local state, options = job.state, job.options
    local reinstall = tables.copy(request.reinstall)
    local unconfirmed = {}
    for _, entry in ipairs(lock.list) do
        local line = lines.ofSpec(entry.source)
        local old = state.present.packages[entry.id]
        if line then
            local waits = isWaiting(state, entry)
            local isChosenAfresh = (request.unlock or {})[state.lock.packages[entry.id]]
            if isChosenAfresh or (waits and options.yes == true) or (old and old.source ~= entry.source) then
                reinstall[entry.id] = true
            end
            local runs = not old or reinstall[entry.id] or old.sha256 ~= entry.sha256
            if runs and options.noScripts and hasRunHere(state, entry) then
                errors.raise(errors.REFUSED, "%s can be changed only by its installer. Leave out --no-scripts.",
                    entry.name)
            elseif runs and options.noScripts or waits and not runs then
                job.note(locks.title(entry) .. " has not run its installer. To run it: sync --yes", true)
            elseif runs and not (options.dryRun or options.yes == true or options.yes == entry.source
                    or request.exactLock or hasRunHere(state, entry)) then
                table.insert(unconfirmed, entry.name .. " would run: " .. lines.show(line) .. "\n")
            end
        end
    end
    if #unconfirmed > 0 then
        errors.raise(errors.REFUSED, "%sTo allow that, add --yes.", table.concat(unconfirmed))
    end
    return reinstall
end

return gate
