-- The commands that change a computer. They differ only in how they come to a new lock; `engine.plan` does the rest.
local installed = require("store.installed")
local json = require("format.json")
local locks = require("model.locks")
local lookup = require("engine.lookup")
local manifest = require("model.manifest")
local plan = require("engine.plan")
local range = require("model.range")
local specs = require("model.specs")
local util = require("util")
local version = require("model.version")
local wanted = require("store.wanted")

local changes = {}

local function specOf(holder)
    return specs.parse((holder.requirement or holder).from)
end

-- The locked package that a direct requirement got.
local function targetOf(lock, asked)
    local edge = util.find(lock.requires, function(edge)
        return specOf(edge).key == specOf(asked).key
    end)
    return edge and lock.packages[edge.package]
end

-- Whether a direct requirement is on the named package, under any of its names.
local function isOn(lock, asked, name)
    return (manifest.nameOf(asked.requirement) or ""):lower() == name:lower()
        or util.has(locks.versionsOf(lock, name), targetOf(lock, asked))
end

-- Whether it is there as `user/repo/TAG`, and for no other direct requirement.
local function isPinned(lock, entry)
    return lock.direct[entry.id] and not util.find(lock.requires, function(edge)
        return edge.package == entry.id and not specOf(edge).pin
    end)
end

-- Says why a package that was asked for directly is not at the best release that this command saw.
local function noteHeldBack(job, lock, names)
    for _, edge in ipairs(lock.requires) do
        local entry, spec = lock.packages[edge.package], specOf(edge)
        local best = names[entry.name:lower()] and version.best(job.sources.seen[entry.name:lower()] or {})
        local dependent = best and lookup.dependents(lock, entry.id)[1]
        if best and version.isAbove(best, locks.versionsOf(lock, entry.name)[1]) then
            local news = lookup.title(best) .. " is out, but "
            if not range.allows(spec, best.version) and targetOf(job.state.lock, edge) then
                job.note(news .. "you asked for " .. spec.range .. ". To get it, upgrade with --latest.")
            elseif dependent and range.allows(spec, best.version) then
                job.note(("%s%s also suits %s. To have both, install %s@%s."):format(
                    news, entry.version, lookup.title(dependent), best.name, best.version))
            end
        end
    end
end

local function arrive(job, asks, setAside, names, fixed)
    local lock = lookup.resolve(job, wanted.requirements(asks), {
        fixed = fixed,
        setAside = function(entry)
            return setAside[entry]
        end,
    })
    noteHeldBack(job, lock, names or {})
    return plan.carryOut(job, asks, lock)
end

-- The name of a requirement's package, which for a path or an address means a look at it.
local function nameOf(job, requirement)
    local name = manifest.nameOf(requirement)
    if requirement.name and name:lower() ~= requirement.name:lower() then
        util.fail("%s: a GitHub repository keeps its name. Leave out --name.", requirement.from)
    end
    name = name or lookup.best(job, requirement).name
    if specs.isBuiltIn(name) and not specOf(requirement).byName then
        util.fail("%s: %s is Grin's own name. Give another with --name user/repo.", requirement.from, name)
    end
    return name
end

-- Puts a requirement in place of those that it replaces, and marks the locked versions to choose afresh.
local function add(lock, asks, requirement, name, rangeWritten, setAside)
    local spec, hasOptions = specOf(requirement), next(manifest.lockedOptions(requirement))
    -- Installing again without options must not undo an earlier --include.
    local earlier = not hasOptions and util.find(wanted.requirements(asks), function(other)
        return specOf(other).sourceKey == spec.sourceKey and (manifest.nameOf(other) or ""):lower() == name:lower()
    end)
    local keepsPins = spec.pin or spec.byName and not rangeWritten
    wanted.drop(asks, function(asked)
        local other = specOf(asked)
        local stays = other.pin and (keepsPins or other.range == "dev") or not other.pin and spec.pin
        return not stays and isOn(lock, asked, name)
    end)
    wanted.add(asks, util.merge(manifest.lockedOptions(earlier or {}), requirement), name)
    for _, entry in ipairs(locks.versionsOf(lock, name)) do
        local needsUnpacking = not entry.kind and (hasOptions or requirement.sha256)
            and range.allows(spec, entry.version)
        setAside[entry] = setAside[entry]
            or not locks.isDev(entry) and (needsUnpacking or not spec.range and not isPinned(lock, entry))
    end
end

local function some(names, verb)
    names = util.list(names) or {}
    return names[1] and names or util.fail("Name a package to %s.", verb)
end

---@param job Job
---@param given string|string[]
---@return table change
function changes.install(job, given)
    local asks, setAside, names, rangeWritten = util.merge(job.state.wanted), {}, {}, {}
    local requirements = util.map(some(given, "install"), function(text)
        local requirement = lookup.whole(job, manifest.requirement(job.options, text))
        rangeWritten[requirement] = text:find("@") or job.options.version or specOf(requirement).range
        return requirement
    end)
    local named = lookup.all(requirements, function(requirement)
        return nameOf(job, requirement)
    end)
    for _, requirement in ipairs(requirements) do
        local name = named[requirement]
        if specs.isBuiltIn(name) then
            job.note("Team-CC-Corp/Grin is built in, and always there.")
        else
            names[name:lower()] = true
            add(job.state.lock, asks, requirement, name, rangeWritten[requirement], setAside)
        end
    end
    return arrive(job, asks, setAside, names)
end

---@param job Job
---@param names string|string[]|nil
---@return table change
function changes.remove(job, names)
    local lock, asks, unwanted = job.state.lock, util.merge(job.state.wanted), {}
    if job.options.all then
        return plan.carryOut(job, {}, locks.new({}, {}))
    end
    local named = util.map(some(names, "remove"), function(text)
        if specs.isBuiltIn(text) then
            util.fail("%s is built in, and cannot be removed.", text)
        end
        -- A requirement that was written by hand may never have been met.
        local before = #util.keys(asks)
        wanted.drop(asks, function(asked)
            return (manifest.nameOf(asked.requirement) or ""):lower() == text:lower()
        end)
        return util.filter(lookup.installed(job, text, #util.keys(asks) == before), function(entry)
            unwanted[entry] = true
            return true
        end)
    end)
    wanted.drop(asks, function(asked)
        return unwanted[targetOf(lock, asked) or false]
    end)
    local remaining = locks.new({}, locks.dependenciesFirst(lock, util.map(lock.requires, function(edge)
        return not unwanted[lock.packages[edge.package] or false] and edge.package
    end)))

    -- Of several versions of one name, it is enough that one can go.
    for _, entries in ipairs(named) do
        local needed = util.filter(entries, function(entry)
            return remaining.packages[entry.id]
        end)
        for _, entry in ipairs(needed) do
            local dependents = util.some(util.map(lookup.dependents(remaining, entry.id), lookup.title))
            local reason = lookup.title(entry) .. " is still needed by " .. dependents
            if #needed == #entries then
                util.fail("%s. Remove them together.", reason)
            end
            job.note(reason .. ", so it stays.")
            unwanted[entry] = nil
        end
    end
    return arrive(job, asks, unwanted)
end

---@param job Job
---@param given string|string[]|nil
---@return table change
function changes.upgrade(job, given)
    local lock, asks, names, chosen = job.state.lock, util.merge(job.state.wanted), {}, {}
    given = util.list(given) or {}
    for _, text in ipairs(given) do
        util.append(chosen, lookup.installed(job, text, true))
    end
    local newest = lookup.newest(job, given[1] and chosen or lock.list, not given[1])

    for _, asked in ipairs(job.options.latest and util.values(asks) or {}) do
        local spec, entry = specOf(asked), targetOf(lock, asked)
        local release = entry and newest[entry]
        local besideOthers = release and spec.pin and util.find(util.values(asks), function(other)
            return other ~= asked and isOn(lock, other, entry.name)
        end)
        if release and not besideOthers and not range.allows(spec, release.version) then
            local widened = manifest.lockedOptions(asked.requirement)
            widened.from = specs.withVersion(spec.source, range.compatibleWith(release.version)).text
            asks[asked.key:lower()] = nil
            wanted.add(asks, widened, entry.name, asked.project)
        end
    end
    for entry in pairs(newest) do
        names[entry.name:lower()] = true
        -- An adopted tag may be long gone from its source, and there is nothing to gain by asking.
        newest[entry] = entry.kind or not isPinned(lock, entry)
    end
    return arrive(job, asks, newest, names)
end

---@param job Job
---@return table change
function changes.undo(job)
    local path = fs.combine(job.state.home, "undo.json")
    local previous = json.decode(util.read(path) or util.fail("There is no change to undo."), "/" .. path)
    return plan.carryOut(job, wanted.read(previous.manifest or {}), installed.readLock(job.state, previous.lock or {}))
end

---@param job Job
---@param folder string?
---@return table change
function changes.sync(job, folder)
    local state = job.state
    local asks = util.merge(state.wanted)
    if folder then
        local lock, owner = require("engine.project").lock(job, fs.combine(folder, ""))
        wanted.drop(asks, function(asked)
            return (asked.project or ""):lower() == owner:lower()
        end)
        for _, edge in ipairs(lock.requires) do
            wanted.add(asks, edge, lock.packages[edge.package].name, owner)
        end
        return arrive(job, asks, {}, {}, lock)
    end
    local lock = lookup.resolve(job, wanted.requirements(asks))
    if job.options.frozen and not json.same(locks.write(lock), locks.write(state.lock)) then
        util.fail("/%s/grin.lock is out of date. Sync without --frozen to bring it up to date.", state.home)
    end
    return plan.carryOut(job, asks, lock)
end

---Unpacks packages afresh.
---@param job Job
---@param ids table<string, boolean>
function changes.repair(job, ids)
    local setAside = {}
    for _, entry in ipairs(job.state.lock.list) do
        -- An entry that was adopted after a lock was lost has no download yet, and needs its source asked.
        setAside[entry] = ids[entry.id] and not entry.kind
    end
    job.rewrite = ids
    arrive(job, job.state.wanted, setAside)
end

return changes
