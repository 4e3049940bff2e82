-- A version of a package that a requirement can take. It is either *locked*, an entry of a lock as it is, or *offered*,
-- made from a release that a source lists.
local packageNames = require("model.package_names")
local releaseChoice = require("model.release_choice")
local releasePreference = require("resolve.release_preference")
local tables = require("util.tables")
local version = require("model.version")

local candidates = {}

---@class OfferedCandidate
---@field id string
---@field name string
---@field version string
---@field source string
---@field release Release

---@alias Candidate LockEntry|OfferedCandidate

---@param candidate Candidate
---@return boolean
function candidates.isLocked(candidate)
    return candidate.release == nil
end

---What a requirement's source offers. Bare tags are not always listed, so an installed one is asked for before
---going below it.
---@param sources Sources
---@param pending PendingRequirement
---@return Release[]
function candidates.releasesFor(sources, pending)
    local releases = sources.list(pending.requirement)
    local installed = pending.spec.byName and pending.installed
    if installed and not releasePreference.tagged(releases, installed.version) then
        local best = releaseChoice.best(releases)
        local exact = tables.merge(pending.requirement, { from = pending.spec.source .. "/" .. installed.version })
        if best and version.isAbove(installed, best) then
            -- A mirror may be all that can be reached, and then what it offers will do.
            local ok, more = pcall(sources.list, exact)
            return ok and releasePreference.tagged(more, installed.version) and more or releases
        end
    end
    return releases
end

---The best of the releases that every requirement of a group allows.
---@param goal {respell: (fun(id: string): string), unrunnable: table<string, true>?}
---@param releases Release[]
---@param group PendingRequirement[]
---@return OfferedCandidate?
function candidates.bestOffered(goal, releases, group)
    local best = releasePreference.best(releases, group, goal.unrunnable)
    if not best then
        return nil
    end
    local id = goal.respell(packageNames.id(best.name, best.version))
    return { id = id, name = id:match("(.*)/"), version = best.version, source = best.source, release = best }
end

---The best release at one requirement's source. If its range allows none, the error lists those that there are.
---@param goal {sources: Sources, respell: (fun(id: string): string), unrunnable: table<string, true>?}
---@param pending PendingRequirement
---@return OfferedCandidate
function candidates.askSource(goal, pending)
    local releases = candidates.releasesFor(goal.sources, pending)
    return candidates.bestOffered(goal, releases, { pending })
        or releaseChoice.raiseNoMatch(releases, pending.spec.range)
end

return candidates
