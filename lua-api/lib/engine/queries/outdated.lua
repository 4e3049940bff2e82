-- `grin.list` with the option `outdated`. It works out the very locks that `upgrade` would write with and without
-- `latest`, and compares them with the present one, so the list cannot disagree with that command.
local fetchStage = require("engine.fetch_stage")
local json = require("format.json")
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local lockStage = require("engine.lock_stage")
local locks = require("model.locks")
local requirements = require("store.requirements")
local tables = require("util.tables")
local upgrade = require("engine.actions.upgrade")
local version = require("model.version")

local outdated = {}

local SHORT_HASH_DIGITS = 8

local function ignore() end

local function countUses(lock)
    local uses = {}
    for _, edge in ipairs(lockRelations.allEdges(lock)) do
        uses[edge.package] = (uses[edge.package] or 0) + 1
    end
    return uses
end

-- The version that takes over from an entry, for all of the requirements that had it or for some.
local function successorOf(entry, lock, isAdded)
    local others = locks.versionsOf(lock, entry.name)
    local added = lists.filter(others, function(other)
        return isAdded[other.id]
    end)
    local successor
    -- The versions are listed highest first, and the nearest one above the entry is the one that replaces it.
    for _, other in ipairs((#added > 0 or lock.packages[entry.id]) and added or others) do
        if not successor or version.isAbove(other, entry) then
            successor = other
        end
    end
    return successor and successor.version
end

---@return table<string, string> by id, the new version, or the start of the new commit or hash if the version stays
local function changesOf(job, request)
    local state = job.state
    local lock = lockStage.run(state, request, job.sources, ignore)
    local isAdded = fetchStage.difference(state.present, lock, {}).isAdded
    local usesBefore, usesAfter = countUses(state.lock), countUses(lock)
    local changes = {}
    for _, entry in ipairs(state.present.list) do
        local id = entry.id
        if isAdded[id] and not locks.isDev(entry) then
            local same = lock.packages[id]
            changes[id] = (same.commit or same.sha256 or same.version):sub(1, SHORT_HASH_DIGITS)
        elseif (usesAfter[id] or 0) < (usesBefore[id] or 0) then
            changes[id] = successorOf(entry, lock, isAdded)
        end
    end
    return changes
end

---@param job Job
---@return table[] packages as `grin.list` gives them, each with `latest`, and with `wanted` if a plain upgrade moves it
function outdated.run(job)
    local plain = upgrade.request(job)
    local wanted = changesOf(job, plain)
    local ok, latest = pcall(function()
        local widened = upgrade.request(job, nil, true)
        local isSame = json.same(requirements.list(widened.requirements), requirements.list(plain.requirements))
        return tables.merge(wanted, not isSame and changesOf(job, widened) or nil)
    end)
    if not ok then
        job.note("An upgrade with --latest would fail. " .. tostring(latest), true)
        latest = wanted
    end
    return lists.filter(_G.grin.list(), function(package)
        package.latest, package.wanted = latest[package.id], wanted[package.id]
        return package.latest
    end)
end

return outdated
