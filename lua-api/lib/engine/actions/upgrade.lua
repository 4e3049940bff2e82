-- The requirements stage of `upgrade`: unlocks the named packages, or all, so that each gets the best release that its
-- ranges allow. With the option `latest`, a direct requirement's range is first moved up to the newest release.
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local packageLookup = require("engine.package_lookup")
local range = require("model.range")
local requirementParser = require("model.requirement_parser")
local requirements = require("store.requirements")
local specs = require("model.specs")
local tables = require("util.tables")

local upgrade = {}

local function newestOfNamed(job, names)
    if #names == 0 then
        return packageLookup.newestReleases(job, job.state.lock.list, true)
    end
    local entries = {}
    for _, text in ipairs(names) do
        lists.append(entries, packageLookup.requireLocked(job, text))
    end
    return packageLookup.newestReleases(job, entries, false)
end

local function hasOtherRequirement(members, lock, member, name)
    return lists.any(tables.values(members), function(other)
        return other ~= member and lockRelations.isOnPackage(lock, other.requirement, name)
    end)
end

local function widenIfBehind(members, lock, member, entry, newest)
    local spec = specs.parse(member.requirement.from)
    -- A tag that was pinned beside another version is there on purpose.
    if range.allows(spec, newest.version) or (spec.pin and hasOtherRequirement(members, lock, member, entry.name)) then
        return
    end
    local widened = requirementParser.lockedOptions(member.requirement)
    widened.from = specs.withVersion(spec.source, range.compatibleWith(newest.version)).text
    members[member.key:lower()] = nil
    requirements.add(members, widened, entry.name, member.project)
end

---@param job Job
---@param given string|string[]|nil the names; none stands for every package
---@return ResolutionRequest
function upgrade.request(job, given)
    local lock = job.state.lock
    local newestByEntry = newestOfNamed(job, lists.wrap(given) or {})
    local request = { requirements = tables.copy(job.state.requirements), unlock = {}, refreshed = {} }

    if job.options.latest then
        for _, member in ipairs(tables.values(request.requirements)) do
            local entry = lockRelations.targetOf(lock, member.requirement)
            if entry and newestByEntry[entry] then
                widenIfBehind(request.requirements, lock, member, entry, newestByEntry[entry])
            end
        end
    end
    for entry in pairs(newestByEntry) do
        request.refreshed[entry.name:lower()] = true
        -- An adopted tag may be long gone from its source, and there is nothing to gain by asking.
        if not (locks.isAdopted(entry) and lockRelations.isPinned(lock, entry)) then
            request.unlock[entry] = true
        end
    end
    return request
end

return upgrade
