-- Makes the records agree with the folders, in memory only, on a computer that the original Grin-Get set up, that was
-- changed by hand, or that lost its lock. A folder that the lock does not know is *adopted*: it gets a lock entry with
-- no download, and a requirement if nothing else needs it, so that no later change removes it by accident.
local lists = require("util.lists")
local locks = require("model.locks")
local manifest = require("model.manifest")
local placedRecord = require("store.placed_record")
local range = require("model.range")
local requirementParser = require("model.requirement_parser")
local requirements = require("store.requirements")
local specs = require("model.specs")
local tables = require("util.tables")
local task = require("task")

local adoption = {}

local function keyOf(requirement)
    return specs.parse(requirement.from).key
end

-- An edge for each requirement that a package of the lock meets, to the highest that does.
local function edgesFor(requirementList, lock)
    local edges = {}
    for _, requirement in ipairs(requirementList) do
        local spec = specs.parse(requirement.from)
        local target = lists.find(locks.versionsOf(lock, requirementParser.nameOf(requirement) or ""), function(entry)
            local sourceFits = spec.byName or spec.sourceKey == specs.parse(entry.source).key
            return sourceFits and range.allows(spec, entry.version)
        end)
        if target then
            edges[#edges + 1] = tables.merge(requirement, { package = target.id })
        end
    end
    return edges
end

-- An adopted or `dev` folder that is gone was deleted on purpose, and could not be fetched again anyway. This drops the
-- requirements on such folders, and returns the lock's direct edges and entries without them.
local function forgetDeleted(state)
    local deleted = {}
    local entries = {}
    for _, entry in ipairs(state.lock.list) do
        if not state.folders[entry.id] and (locks.isAdopted(entry) or locks.isDev(entry)) then
            deleted[entry.id] = true
        else
            entries[#entries + 1] = entry
        end
    end
    local edges = {}
    for _, edge in ipairs(state.lock.requires) do
        if deleted[edge.package] then
            requirements.removeIf(state.requirements, function(member)
                return keyOf(member.requirement) == keyOf(edge)
            end)
        else
            edges[#edges + 1] = edge
        end
    end
    return edges, entries
end

local function lowerName(requirement)
    return (requirementParser.nameOf(requirement) or ""):lower()
end

-- If the lock was lost, the requirements still tell where a package came from and how it was unpacked.
local function adoptFolders(state, direct)
    local byName = {}
    for _, requirement in ipairs(direct) do
        byName[lowerName(requirement)] = requirement
    end
    local adopted = {}
    for _, id in ipairs(tables.keys(state.folders)) do
        if not state.lock.packages[id] then
            local name, folder = id:match("(.*)/(.*)")
            local origin = byName[name:lower()]
            if not origin or folder == "dev" then
                origin = { from = name }
            end
            -- Only the record of its placed files can say where they are.
            local at = placedRecord.read(state.packages .. id).at
            local options = requirementParser.lockedOptions(origin)
            options.at = at and "/" .. at
            adopted[#adopted + 1] = {
                id = id,
                name = name,
                version = folder,
                source = specs.parse(origin.from).source,
                options = options,
            }
            task.pause()
        end
    end
    return adopted
end

local function withoutEdge(direct, edges)
    local hasEdge = {}
    for _, edge in ipairs(edges) do
        hasEdge[keyOf(edge)] = true
    end
    return lists.filter(direct, function(requirement)
        return not hasEdge[keyOf(requirement)]
    end)
end

-- Gives a direct requirement and an edge to each adopted package that no direct edge leads to. Those that no other
-- adopted package needs go first, so that a dependency stays a dependency unless it is part of a cycle.
local function requireUnreached(members, direct, lock, edges, adopted)
    local isDependency = {}
    for _, entry in ipairs(adopted) do
        for _, edge in ipairs(entry.dependencies) do
            isDependency[edge.package] = true
        end
    end
    local hasUnpinnedRequirement = {}
    for _, requirement in ipairs(direct) do
        if not specs.parse(requirement.from).pin then
            hasUnpinnedRequirement[lowerName(requirement)] = true
        end
    end
    local reached = {}
    locks.dependenciesFirst(lock, locks.targets(edges), reached)

    local topLevel = lists.filter(adopted, function(entry)
        return not isDependency[entry.id]
    end)
    for _, entry in ipairs(lists.concat(topLevel, adopted)) do
        if not reached[entry.id] then
            local isHighest = locks.versionsOf(lock, entry.name)[1] == entry and not locks.isDev(entry)
            local from = entry.id
            if isHighest and not hasUnpinnedRequirement[entry.name:lower()] then
                from = entry.name
            end
            requirements.add(members, { from = from }, entry.name)
            edges[#edges + 1] = { from = from, package = entry.id }
            locks.dependenciesFirst(lock, { entry.id }, reached)
            task.pause()
        end
    end
end

---Brings a state's `requirements` into line with its folders, and returns the lock that goes with them.
---@param state State
---@return Lock
function adoption.reconcile(state)
    local edges, entries = forgetDeleted(state)
    local direct = requirements.list(state.requirements)
    local adopted = adoptFolders(state, direct)
    if #adopted > 0 then
        local lock = locks.new({}, lists.append(entries, adopted))
        for _, entry in ipairs(adopted) do
            local needs = manifest.needs(manifest.installed(state.packages .. entry.id), {})
            entry.dependencies = edgesFor(needs, lock)
            task.pause()
        end
        lists.append(edges, edgesFor(withoutEdge(direct, edges), lock))
        requireUnreached(state.requirements, direct, lock, edges, adopted)
    end
    return locks.new(edges, entries)
end

return adoption
