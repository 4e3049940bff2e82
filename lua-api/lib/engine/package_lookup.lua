-- Finds what a user's words stand for: a whole requirement, the best release at a source, or installed packages. Its
-- errors name what was asked for, and it changes nothing.
local candidates = require("resolve.candidate")
local concurrently = require("engine.concurrently")
local errors = require("errors")
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local locks = require("model.locks")
local packageNames = require("model.package_names")
local pendingRequirement = require("resolve.pending_requirement")
local range = require("model.range")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local strings = require("util.strings")
local tables = require("util.tables")

local packageLookup = {}

---One of the user's requirements, with its path made absolute and its index name looked up.
---@param sources Sources
---@param requirement Requirement
---@param folder string? what a relative path starts from, if not the disk's root
---@return Requirement
function packageLookup.expand(sources, requirement, folder)
    local from = specs.inFolder(requirement.from, folder or "")
    local expanded = errors.about(from, sources.expand, tables.merge(requirement, { from = from }))
    sources.access.allow(expanded)
    return expanded
end

---Direct requirements as the resolver takes them: expanded, and without those on Grin itself.
---@param sources Sources
---@param direct Requirement[]
---@param folder string? what relative paths start from, if not the disk's root
---@return Requirement[]
function packageLookup.toResolve(sources, direct, folder)
    local expanded = lists.map(direct, function(requirement)
        return packageLookup.expand(sources, requirement, folder)
    end)
    return lists.filter(expanded, function(requirement)
        return not packageNames.isBuiltIn(requirementParser.nameOf(requirement))
    end)
end

---The best release of a requirement on its own.
---@param job Job
---@param requirement Requirement an expanded one
---@param installed LockEntry? the version that it is to be an upgrade of
---@return Release
function packageLookup.bestRelease(job, requirement, installed)
    local goal = { sources = job.sources, respell = job.state.respell }
    local pending = pendingRequirement.after(requirement, installed)
    return errors.about(requirement.from, candidates.askSource, goal, pending).release
end

-- A URL rule or a static server cannot list its versions, so the one that was named is the only one that is known.
local function specToAsk(lock, entry)
    local edges = specs.parse(entry.source).byName and {} or lockRelations.allEdges(lock)
    local edge = lists.find(edges, function(edge)
        return edge.package == entry.id and specs.parse(edge.from).sourceKey == specs.parse(entry.source).key
    end)
    return edge and edge.from or entry.source
end

---The best release at each package's source, whatever the ranges. A `dev` folder has none.
---@param job Job
---@param entries LockEntry[]
---@param skipLost boolean whether to warn of a source that is gone, as that of a folder copied in by hand, and go on
---@return table<LockEntry, Release>
function packageLookup.newestReleases(job, entries, skipLost)
    return concurrently.map(entries, function(entry)
        if locks.isDev(entry) then
            return nil
        end
        local requirement = tables.merge(entry.options, { from = specToAsk(job.state.lock, entry), name = entry.name })
        local ok, result = pcall(packageLookup.bestRelease, job, requirement, entry)
        if ok then
            return result
        elseif job.unreachable or not skipLost then
            errors.rethrow(result)
        end
        job.note(locks.title(entry) .. " is left as it is. " .. result, true)
    end)
end

-- The entries that `packageSpec` names, at the versions that `versionSpec` allows.
local function entriesMatching(lock, packageSpec, versionSpec)
    local named = packageSpec.byName and locks.versionsOf(lock, packageSpec.target) or {}
    return lists.filter(lock.list, function(entry)
        local isThePackage = packageSpec.sourceKey == specs.parse(entry.source).key
            or lists.contains(named, entry)
            or (packageSpec.kind == "short" and packageSpec.sourceKey == entry.name:lower():match("/(.*)"))
        local folder = entry.id:match("[^/]*$")
        return isThePackage and (range.allows(versionSpec, entry.version) or versionSpec.range == folder)
    end)
end

local function parseTyped(text)
    return specs.parse(specs.inFolder(text, ""))
end

---The locked packages that a name, a version, a spec, or a repository's name alone stands for.
---@param sources Sources asked only for an index name
---@param lock Lock
---@param text string
---@return LockEntry[] entries perhaps none
function packageLookup.findLocked(sources, lock, text)
    local spec = parseTyped(text)
    local found = entriesMatching(lock, spec, spec)
    if spec.kind ~= "short" then
        return found
    elseif #found == 0 then
        return entriesMatching(lock, specs.parse(sources.expand({ from = spec.source }).from), spec)
    end
    local names = lists.unique(lists.map(found, function(entry)
        return entry.name
    end))
    if #names > 1 then
        errors.raise(errors.INVALID_INPUT, "%s could be %s. Write the whole name.", text, strings.summarise(names))
    end
    return found
end

---As `findLocked` in the computer's own lock, but finding none is an error, which says what is there instead.
---@param job Job
---@param text string
---@return LockEntry[] entries at least one
function packageLookup.requireLocked(job, text)
    local state = job.state
    local found = packageLookup.findLocked(job.sources, state.lock, text)
    if #found > 0 then
        return found
    end
    if #packageLookup.findLocked(job.sources, state.lockWithRom, text) > 0 then
        errors.raise(errors.CONFLICT,
            "%s is in the ROM, from the server's datapack. To use another version, install it with @RANGE.", text)
    end
    local otherVersions = lists.map(locks.versionsOf(state.lock, parseTyped(text).target), locks.title)
    local hint = "The list command shows what is"
    if #otherVersions > 0 then
        hint = "There is " .. strings.summarise(otherVersions)
    end
    errors.raise(errors.NOT_FOUND, "%s is not installed. %s.", text, hint)
end

return packageLookup
