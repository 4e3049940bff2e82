-- Says why a package that the user just asked for is not at its best release, and how to get that release. It goes by
-- the lists that the command has seen anyway, and makes no request.
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local pendingRequirement = require("resolve.pending_requirement")
local range = require("model.range")
local releasePreference = require("resolve.release_preference")
local specs = require("model.specs")
local tables = require("util.tables")
local version = require("model.version")

local heldBackNotes = {}

local function successorOf(entry, releases)
    local anyVersion = tables.merge(entry.options, { from = entry.source })
    return releasePreference.best(releases, { pendingRequirement.after(anyVersion, entry) })
end

local function explain(previous, lock, edge, best)
    local entry = lock.packages[edge.package]
    local spec = specs.parse(edge.from)
    if not range.allows(spec, best.version) then
        -- A range that the user has only just typed needs no explaining.
        if lockRelations.targetOf(previous, edge) then
            return ("%s is out, but you asked for %s. To get it, upgrade with --latest."):format(
                locks.title(best), spec.range)
        end
        return nil
    end
    local dependent = lockRelations.dependents(lock, entry.id)[1]
    if dependent then
        return ("%s is out, but %s also suits %s. To have both, install %s@%s."):format(
            locks.title(best), entry.version, locks.title(dependent), best.name, best.version)
    end
end

---@param previous Lock
---@param lock Lock the new one
---@param names table<string, true> the packages to speak of, in lower case
---@param releasesSeen table<string, Release[]> by name in lower case
---@param note Note
function heldBackNotes.add(previous, lock, names, releasesSeen, note)
    for _, edge in ipairs(lock.requires) do
        local entry = lock.packages[edge.package]
        local name = entry and entry.name:lower()
        local best = names[name] and not locks.isDev(entry) and successorOf(entry, releasesSeen[name] or {})
        local isInstalled = best and releasePreference.tagged(locks.versionsOf(lock, name), best.version)
        if best and not isInstalled and version.parse(best.version).numbers[1] then
            local text = explain(previous, lock, edge, best)
            if text then
                note(text)
            end
        end
    end
end

return heldBackNotes
