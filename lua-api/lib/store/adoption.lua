-- Makes the records agree with the folders, on a computer that the original set up, that was changed by hand, or that
-- lost its lock.
local locks = require("model.locks")
local manifest = require("model.manifest")
local range = require("model.range")
local specs = require("model.specs")
local util = require("util")
local wanted = require("store.wanted")

local adoption = {}

-- An edge for each requirement that a package of the lock meets, to the highest that does.
local function met(requirements, lock)
    return util.map(requirements, function(requirement)
        local spec = specs.parse(requirement.from)
        local entry = util.find(locks.versionsOf(lock, manifest.nameOf(requirement) or ""), function(entry)
            return (spec.byName or spec.sourceKey == specs.parse(entry.source).key)
                and range.allows(spec, entry.version)
        end)
        return entry and util.merge(requirement, { package = entry.id })
    end)
end

-- An adopted folder that is gone was deleted on purpose, and could not be fetched again anyway.
local function forgetMissing(state)
    local gone = {}
    local entries = util.filter(state.lock.list, function(entry)
        gone[entry.id] = not state.folders[entry.id] and (not entry.kind or locks.isDev(entry))
        return not gone[entry.id]
    end)
    return util.filter(state.lock.requires, function(edge)
        if gone[edge.package] then
            wanted.drop(state.wanted, function(entry)
                return specs.parse(entry.requirement.from).key == specs.parse(edge.from).key
            end)
        end
        return not gone[edge.package]
    end), entries
end

---Brings a state's `lock` and `wanted` into line with its folders.
---@param state State
function adoption.complete(state)
    local requires, entries = forgetMissing(state)
    local byName, plain, answered, needed = {}, {}, {}, {}
    for _, edge in ipairs(requires) do
        answered[specs.parse(edge.from).key] = true
    end
    local unmet = util.filter(wanted.requirements(state.wanted), function(requirement)
        local name, spec = (manifest.nameOf(requirement) or ""):lower(), specs.parse(requirement.from)
        byName[name], plain[name] = requirement, plain[name] or not spec.pin
        return not answered[spec.key]
    end)

    local adopted = util.map(util.keys(state.folders), function(id)
        -- If the lock was lost, the requirements still tell where a package came from and how it was unpacked.
        local name, folder = id:match("(.*)/(.*)")
        local origin = folder ~= "dev" and byName[name:lower()] or { from = name }
        return not state.lock.packages[id] and {
            id = id,
            name = name,
            version = folder,
            source = specs.parse(origin.from).source,
            options = manifest.lockedOptions(origin),
        }
    end)
    local lock = locks.new({}, util.append(entries, adopted))
    for _, entry in ipairs(adopted) do
        entry.dependencies = met(manifest.needs(manifest.installed(state.packages .. entry.id), {}), lock)
        for _, edge in ipairs(entry.dependencies) do
            needed[edge.package] = true
        end
    end

    local reached = {}
    locks.dependenciesFirst(lock, locks.targets(util.append(requires, adopted[1] and met(unmet, lock))), reached)
    for _, takeNeeded in ipairs({ false, true }) do
        for _, entry in ipairs(adopted) do
            if not reached[entry.id] and (takeNeeded or not needed[entry.id]) then
                local highest = locks.versionsOf(lock, entry.name)[1] == entry and not locks.isDev(entry)
                local from = highest and not plain[entry.name:lower()] and entry.name or entry.id
                wanted.add(state.wanted, { from = from }, entry.name)
                requires[#requires + 1] = { from = from, package = entry.id }
                locks.dependenciesFirst(lock, { entry.id }, reached)
            end
        end
    end
    state.lock = locks.new(requires, entries)
end

return adoption
