-- The requirements stage of `upgrade`: unlocks the named packages, or all, so that each gets the best release that its
-- ranges allow. With the option `latest`, a direct requirement's range is first moved up to the newest release.
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local packageLookup = require("engine.package_lookup")
local range = require("model.range")
local releasePreference = require("resolve.release_preference")
local requirementParser = require("model.requirement_parser")
local requirements = require("store.requirements")
local resolver = require("resolve.resolver")
local specs = require("model.specs")
local tables = require("util.tables")
local version = require("model.version")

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

-- Tags without numbers, such as `stable` and `nightly`, are channels, and neither follows the other.
local function isHeldBack(spec, entry, release)
    return not range.allows(spec, release.version)
        and (version.parse(release.version).numbers[1] or version.parse(entry.version).numbers[1])
end

-- The best release that this computer can run. Telling takes a download.
local function bestRunnable(job, entry)
    local any = tables.merge(entry.options, { from = entry.source })
    local lock = resolver.resolve({
        direct = { any },
        previous = locks.new({ tables.merge(any, { package = entry.id }) }, { entry }),
        unlock = { [entry] = true },
        sources = job.sources,
        respell = job.state.respell,
        note = job.note,
    })
    return lock.packages[lock.requires[1].package]
end

-- The range names the family of tags, if the repository has several.
local function rangeFrom(job, release)
    local family = releasePreference.familyOf(release)
    local hasRivals = family ~= "" and lists.any(job.sources.seen[release.name:lower()], function(other)
        return version.parse(other.version).numbers[1] and releasePreference.familyOf(other) ~= family
    end)
    return range.compatibleWith(release.version, hasRivals and family or nil)
end

local function widenIfBehind(job, request, member, entry, newest)
    local members = request.requirements
    local spec = specs.parse(member.requirement.from)
    -- A tag that was pinned beside another version is there on purpose.
    local isKeptBeside = spec.pin and hasOtherRequirement(members, job.state.lock, member, entry.name)
    if isKeptBeside or not isHeldBack(spec, entry, newest) then
        return
    end
    local runnable = bestRunnable(job, entry)
    if runnable.version ~= newest.version then
        -- It has had its own note.
        request.refreshed[entry.name:lower()] = nil
    end
    if not isHeldBack(spec, entry, runnable) then
        return
    end
    local widened = requirementParser.lockedOptions(member.requirement) --[[@as Requirement]]
    widened.from = specs.withVersion(spec.source, rangeFrom(job, runnable)).text
    members[member.key:lower()] = nil
    requirements.add(members, widened, entry.name, member.project)
end

---@param job Job
---@param given string|string[]|nil the names; none stands for every package
---@param latest boolean? whether to widen the ranges; by default, the job's option
---@return ResolutionRequest
function upgrade.request(job, given, latest)
    local lock = job.state.lock
    local newestByEntry = newestOfNamed(job, lists.wrap(given) or {})
    local request = { requirements = tables.copy(job.state.requirements), unlock = {}, refreshed = {} }
    for entry in pairs(newestByEntry) do
        request.refreshed[entry.name:lower()] = true
        -- An adopted tag may be long gone from its source, and there is nothing to gain by asking.
        if not (locks.isAdopted(entry) and lockRelations.isPinned(lock, entry)) then
            request.unlock[entry] = true
        end
    end
    if latest or job.options.latest then
        for _, member in ipairs(tables.values(request.requirements)) do
            local entry = lockRelations.targetOf(lock, member.requirement)
            if entry and newestByEntry[entry] then
                widenIfBehind(job, request, member, entry, newestByEntry[entry])
            end
        end
    end
    return request
end

return upgrade
