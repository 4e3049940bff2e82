-- Decides, between the lock stage and the fetch stage, which installers a change runs and whether it may. A line that
-- has not run on this computer needs a yes, and so does a new script that the user did not ask for by upgrading. The
-- engine only puts the script in the package's folder; `installer.runs` runs it once the change is over.
local errors = require("errors")
local fetchStage = require("engine.fetch_stage")
local keptScripts = require("installer.kept_scripts")
local lines = require("installer.lines")
local lists = require("util.lists")
local locks = require("model.locks")
local placedRecord = require("store.placed_record")
local tables = require("util.tables")

local gate = {}

---@param state State
---@param entry LockEntry an installer's
---@return boolean whether its script is in place, and has not been run
function gate.isWaiting(state, entry)
    return fs.exists(state.packages .. entry.id .. "/" .. lines.SCRIPT)
end

local function findEarlierRun(state, entry)
    return lists.find(state.present.list, function(old)
        return old.source == entry.source and not gate.isWaiting(state, old)
    end)
end

-- A script may download something new each time. A line that only saves a file has nothing to add while that is there.
local function isWorthRepeating(state, entry, line)
    local saved = next(placedRecord.read(state.packages .. entry.id).files)
    return not (line.file and saved and fs.exists(saved))
end

---A lock tells neither whether an installer was allowed to run nor that it ran again, so `undo.json` lists those by id.
---@param state State
---@param toRun LockEntry[] the packages that a change adds, if it runs their installers
---@return string[]? confirmed those that have run on this computer
---@return string[]? repeated those that are in the lock already, and that the change runs
function gate.listForUndo(state, toRun)
    local function idsOf(entries, test)
        local ids = {}
        for _, entry in ipairs(entries) do
            ids[#ids + 1] = locks.isInstaller(entry) and test(entry) and entry.id or nil
        end
        return ids[1] and ids
    end
    return idsOf(state.present.list, function(entry)
        return not gate.isWaiting(state, entry)
    end), idsOf(toRun, function(entry)
        return state.lock.packages[entry.id]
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
    local function isChosenAfresh(entry)
        return (request.unlock or {})[state.lock.packages[entry.id]]
    end
    for _, entry in ipairs(lock.list) do
        local line = lines.ofSpec(entry.source)
        local old = state.present.packages[entry.id]
        if line then
            local waits = gate.isWaiting(state, entry)
            local earlier = findEarlierRun(state, entry)
            local isRepeated = isChosenAfresh(entry) and isWorthRepeating(state, entry, line)
            if isRepeated or (waits and options.yes == true) or (old and old.source ~= entry.source) then
                reinstall[entry.id] = true
            end
            -- Every installer that the change adds is run, so this has to be the fetch stage's own test.
            local runs = fetchStage.difference(state.present, lock, reinstall).isAdded[entry.id]
            local isAllowed = options.yes == true or options.yes == entry.source
                or lists.contains(request.confirmed, entry.id)
                or earlier and (earlier.sha256 == entry.sha256 or isChosenAfresh(earlier))
            if runs and not line.file then
                keptScripts.prepare(state, entry, earlier)
            end
            if runs and options.noScripts and earlier then
                errors.raise(errors.REFUSED, "%s can be changed only by its installer. Leave out --no-scripts.",
                    entry.name)
            elseif runs and options.noScripts or waits and not runs then
                job.note(locks.title(entry) .. " has not run its installer. To run it: sync --yes", true)
            elseif runs and not (options.dryRun or isAllowed) then
                table.insert(unconfirmed, entry.name .. " would run: " .. lines.show(line) .. "\n")
            elseif runs and request.confirmed then
                job.note(locks.title(entry)
                    .. " comes back by running its installer, so its files may differ from before.", true)
            end
        end
    end
    if #unconfirmed > 0 then
        errors.raise(errors.REFUSED, "%sTo allow that, add --yes.", table.concat(unconfirmed))
    end
    return reinstall
end

return gate
