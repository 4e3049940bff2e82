-- The requirements stage of `install`: each spec becomes a direct requirement, in place of the earlier ones on its
-- package that it replaces. A name without a range unlocks the package, so it gets the best release.
local ambiguousSpecs = require("engine.ambiguous_specs")
local concurrently = require("engine.concurrently")
local errors = require("errors")
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local nameClashes = require("resolve.name_clashes")
local packageLookup = require("engine.package_lookup")
local packageNames = require("model.package_names")
local range = require("model.range")
local requirementParser = require("model.requirement_parser")
local requirements = require("store.requirements")
local specs = require("model.specs")
local tables = require("util.tables")

local install = {}

---One of the specs that the user gave.
---@class Addition
---@field requirement Requirement expanded
---@field spec Spec
---@field hasOptions boolean
---@field hasWrittenRange boolean true also for `@*`, which leaves no range in the spec

---@return Addition
local function readAddition(job, text)
    local written = ambiguousSpecs.settle(job, requirementParser.parse(job.options, text))
    local requirement = packageLookup.expand(job.sources, written)
    local spec = specs.parse(requirement.from)
    return {
        requirement = requirement,
        spec = spec,
        hasOptions = not tables.isEmpty(requirementParser.lockedOptions(requirement)),
        hasWrittenRange = (text:find("@") or job.options.version or spec.range) ~= nil,
    }
end

-- For a path or an address, finding the package's name means a look at it.
local function packageName(job, addition)
    local requirement = addition.requirement
    local name = requirementParser.nameOf(requirement)
    if name and requirement.name and name:lower() ~= requirement.name:lower() then
        errors.raise(errors.INVALID_INPUT, "%s: a GitHub repository keeps its name. Leave out --name.",
            requirement.from)
    end
    name = name or packageLookup.bestRelease(job, requirement).name
    if packageNames.isBuiltIn(name) and not addition.spec.byName then
        errors.raise(errors.REFUSED, "%s: %s is Grin's own name. Give another with --name user/repo.",
            requirement.from, name)
    end
    return name
end

-- Installing again without options must not undo an earlier `--include`.
local function withEarlierOptions(members, addition, name)
    if addition.hasOptions then
        return addition.requirement
    end
    local earlier = lists.find(requirements.list(members), function(other)
        return specs.parse(other.from).sourceKey == addition.spec.sourceKey and lockRelations.spellsName(other, name)
    end)
    return tables.merge(requirementParser.lockedOptions(earlier or {}), addition.requirement)
end

-- A `user/repo/TAG` stands beside everything else. A bare name replaces all but those, and any other spec replaces all
-- but `user/repo/dev`.
local function replaces(addition, earlierSpec)
    if addition.spec.pin then
        return false
    elseif not earlierSpec.pin then
        return true
    end
    local isBareName = addition.spec.byName and not addition.hasWrittenRange
    return not isBareName and earlierSpec.range ~= "dev"
end

local function unlocks(addition, lock, entry)
    if locks.isDev(entry) then
        return false
    end
    -- Options and a hash apply to a download, which an adopted folder does not have.
    local needsDownload = locks.isAdopted(entry)
        and (addition.hasOptions or addition.requirement.sha256)
        and range.allows(addition.spec, entry.version)
    return needsDownload or (not addition.spec.range and not lockRelations.isPinned(lock, entry))
end

local function addTo(request, lock, addition, name)
    local requirement = withEarlierOptions(request.requirements, addition, name)
    requirements.removeIf(request.requirements, function(member)
        return replaces(addition, specs.parse(member.requirement.from))
            and lockRelations.isOnPackage(lock, member.requirement, name)
    end)
    requirements.add(request.requirements, requirement, name)
    for _, entry in ipairs(locks.versionsOf(lock, name)) do
        local isAskedFor = lock.direct[entry.id] and not locks.isAdopted(entry) and not locks.isDev(entry)
        if isAskedFor and not requirementParser.nameOf(addition.requirement) then
            nameClashes.checkReplacing(entry.source, addition.spec, name)
        end
        if unlocks(addition, lock, entry) then
            request.unlock[entry] = true
        end
    end
    request.refreshed[name:lower()] = true
end

---@param job Job
---@param given string|string[]|nil the specs
---@return ResolutionRequest
function install.request(job, given)
    local additions = lists.map(lists.wrap(given), function(text)
        return readAddition(job, text)
    end)
    if #additions == 0 then
        errors.raise(errors.INVALID_INPUT, "Name a package to install.")
    end
    ---@type table<Addition, string>
    local names = concurrently.map(additions, function(addition)
        return packageName(job, addition)
    end)

    local request = { requirements = tables.copy(job.state.requirements), unlock = {}, refreshed = {} }
    local firstByName = {}
    for _, addition in ipairs(additions) do
        local key = names[addition]:lower()
        firstByName[key] = firstByName[key] or addition.spec
        nameClashes.checkTogether(firstByName[key], addition.spec, names[addition])
        if packageNames.isBuiltIn(names[addition]) then
            job.note("Team-CC-Corp/Grin is built in, and always there.")
        else
            addTo(request, job.state.lock, addition, names[addition])
        end
    end
    return request
end

return install
