-- From what a user wrote to a requirement, a release or an installed package; and from requirements to a lock.
local locks = require("model.locks")
local manifest = require("model.manifest")
local range = require("model.range")
local resolver = require("engine.resolver")
local specs = require("model.specs")
local task = require("task")
local util = require("util")
local version = require("model.version")
local walk = require("engine.walk")

local lookup = {}

---@param entry {name: string, version: string}
---@return string
function lookup.title(entry)
    return entry.name .. " " .. entry.version
end

---Calls `work` for each item in parallel, then raises the first failure.
---@param items any[]
---@param work fun(item: any): any
---@return table results by item
function lookup.all(items, work)
    local results, failures = {}, {}
    task.each(items, function(item)
        local ok, result = pcall(work, item)
        local outcomes = ok and results or failures
        outcomes[item] = result
    end)
    for _, item in ipairs(items) do
        if failures[item] then
            error(failures[item], 0)
        end
    end
    return results
end

---A requirement with its path made absolute and its index name looked up.
---@param job Job
---@param requirement table
---@param folder string?
---@return table requirement
function lookup.whole(job, requirement, folder)
    local from = specs.inFolder(requirement.from, folder or "")
    return util.about(from, job.sources.expand, util.merge(requirement, { from = from }))
end

---The best release of a requirement on its own.
---@param job Job
---@param requirement table
---@return Release
function lookup.best(job, requirement)
    return util.about(requirement.from, function()
        local spec, releases = specs.parse(requirement.from), job.sources.list(requirement)
        local choice = walk.best(job.state, releases, { { spec = spec } }) or version.noneMatches(releases, spec.range)
        return choice.release
    end)
end

---The locked packages that a name, a version, a spec, or the repository's name alone stands for.
---@param job Job
---@param text string
---@param required boolean? whether finding none is an error
---@param lock Lock? where to look, if not in the computer's lock
---@return table[] entries
function lookup.installed(job, text, required, lock)
    lock = lock or job.state.lock
    local spec = specs.parse(specs.inFolder(text, ""))
    local function matching(wanted)
        local named = wanted.byName and locks.versionsOf(lock, wanted.target)
        return util.filter(lock.list, function(entry)
            return (wanted.sourceKey == specs.parse(entry.source).key or util.has(named, entry)
                or wanted.kind == "short" and wanted.sourceKey == entry.name:lower():match("/(.*)"))
                and (range.allows(spec, entry.version) or spec.range == entry.id:match("[^/]*$"))
        end)
    end
    local found = matching(spec)
    local names = util.unique(util.map(found, function(entry)
        return entry.name
    end))
    if spec.kind == "short" and names[2] then
        util.fail("%s could be %s. Write the whole name.", text, util.some(names))
    elseif spec.kind == "short" and not found[1] then
        found = matching(specs.parse(job.sources.expand({ from = spec.source }).from))
    end
    if required and not found[1] then
        if lookup.installed(job, text, false, job.state.known)[1] then
            util.fail("%s is in the ROM, from the server's datapack. To use another version, install it with @RANGE.",
                text)
        end
        local others = util.map(locks.versionsOf(lock, spec.target), lookup.title)
        util.fail("%s is not installed. %s.", text,
            others[1] and "There is " .. util.some(others) or "The list command shows what is")
    end
    return found
end

---@param lock Lock
---@param id string
---@return table[] entries the other packages that depend on it
function lookup.dependents(lock, id)
    return util.filter(lock.list, function(entry)
        return entry.id ~= id and util.has(locks.targets(entry.dependencies), id)
    end)
end

---The best release at each package's source, whatever the ranges.
---@param job Job
---@param entries table[]
---@param skipLost boolean? warn of a source that is gone, such as that of a folder copied in by hand, and go on
---@return table<table, Release> by entry
function lookup.newest(job, entries, skipLost)
    return lookup.all(entries, function(entry)
        if locks.isDev(entry) then
            return nil
        end
        local requirement = util.merge(entry.options, { from = entry.source, name = entry.name })
        local ok, result = pcall(lookup.best, job, requirement)
        if ok then
            return result
        elseif job.unreachable or not skipLost then
            error(result, 0)
        end
        job.note(lookup.title(entry) .. " is left as it is. " .. result, true)
    end)
end

---@param job Job
---@param requirements table[]
---@param goal table? fields of the `Goal`; `previous` is the computer's lock unless it is given
---@param folder string? what relative paths start from
---@return Lock
function lookup.resolve(job, requirements, goal, folder)
    return resolver.resolve(util.merge({
        direct = util.map(requirements, function(requirement)
            requirement = lookup.whole(job, requirement, folder)
            return not specs.isBuiltIn(manifest.nameOf(requirement)) and requirement
        end),
        previous = job.state.known,
        sources = job.sources,
        respell = job.state.respell,
        note = job.note,
    }, goal))
end

return lookup
