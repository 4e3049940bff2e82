-- A version of a package that a requirement can take. It is either *locked*, an entry of a lock as it is, or *offered*,
-- made from a release that a source lists.
local lists = require("util.lists")
local packageNames = require("model.package_names")
local range = require("model.range")
local releaseChoice = require("model.release_choice")
local specs = require("model.specs")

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

-- Among equal versions, such as `1.2` and `v1.2`, the tag that is spelled as the range is wins.
local function spelledAsAsked(releases, specList)
    for _, spec in ipairs(specList) do
        for _, release in ipairs(releases) do
            if release.version == spec.range then
                return release
            end
        end
    end
end

---The best of the releases that every spec allows.
---@param releases Release[]
---@param specList Spec[]
---@param respell fun(id: string): string
---@return OfferedCandidate?
function candidates.bestOffered(releases, specList, respell)
    local allowed = lists.filter(releases, function(release)
        return lists.all(specList, function(spec)
            return range.allows(spec, release.version)
        end)
    end)
    local best = spelledAsAsked(allowed, specList) or releaseChoice.best(allowed)
    if not best then
        return nil
    end
    local id = respell(packageNames.id(best.name, best.version))
    return { id = id, name = id:match("(.*)/"), version = best.version, source = best.source, release = best }
end

---The best release at one requirement's source. If its range allows none, the error lists those that there are.
---@param sources Sources
---@param requirement Requirement
---@param respell fun(id: string): string
---@return OfferedCandidate
function candidates.askSource(sources, requirement, respell)
    local spec = specs.parse(requirement.from)
    local releases = sources.list(requirement)
    return candidates.bestOffered(releases, { spec }, respell) or releaseChoice.raiseNoMatch(releases, spec.range)
end

return candidates
