-- One pass over the dependency graph, a level at a time, in which each requirement takes a version. Failures are noted
-- and not raised, because a later walk may not need what failed. Only the limit on packages stops a walk.
local candidates = require("resolve.candidate")
local dependencyReader = require("resolve.dependency_reader")
local errors = require("errors")
local limits = require("model.limits")
local lists = require("util.lists")
local lockedVersions = require("resolve.locked_versions")
local locks = require("model.locks")
local packageNames = require("model.package_names")
local packageOptions = require("resolve.package_options")
local pendingRequirement = require("resolve.pending_requirement")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local task = require("task")

local graphWalk = {}

---A candidate that the walk reached.
---@class GraphNode
---@field candidate Candidate
---@field requiredBy PendingRequirement[] those that took it; the first is the one that reached it
---@field dependencies PendingRequirement[]
---@field options PackageOptions
---@field download Download?
---@field layout PackageLayout?
---@field failure string? why its dependencies could not be read

---@class Graph
---@field requirements PendingRequirement[] every one that was seen, level by level
---@field nodes GraphNode[] in the order in which they were reached

-- The candidate that a requirement can take without asking its source, in the order of docs/reference/resolution.md.
local function knownCandidate(pending, shared, standIn)
    if pendingRequirement.isMetBy(pending, shared) then
        return shared
    elseif pending.locked then
        return pending.locked
    elseif pendingRequirement.isMetBy(pending, standIn) then
        return standIn
    end
end

local function chooseCandidates(goal, locked, level, shared, standIns)
    local undecided = {}
    for _, pending in ipairs(level) do
        lockedVersions.recallInstalled(locked, pending)
        pending.locked, pending.isFixed = lockedVersions.find(locked, pending)
        pending.candidate = knownCandidate(pending, shared[pending.subject], standIns[pending.subject])
        if not pending.candidate then
            undecided[#undecided + 1] = pending
        end
        task.pause()
    end
    task.each(undecided, function(pending)
        local ok, result = pcall(candidates.askSource, goal, pending)
        if ok then
            pending.candidate = result
        else
            pending.failure = pendingRequirement.explain(pending, pending.spec.text, result)
        end
    end)
end

-- What a direct requirement got from a source other than GitHub releases stands in for that name further down.
local function findStandIns(direct)
    local standIns = {}
    for _, pending in ipairs(direct) do
        local candidate = pending.candidate
        if candidate and not specs.parse(candidate.source).byName then
            local key = candidate.name:lower()
            standIns[key] = standIns[key] or candidate
        end
    end
    return standIns
end

-- Two sources can offer the same name and version, and only one of them can have the folder.
local function checkSameSource(pending)
    local first = pending.node.candidate
    if pending.candidate.source ~= first.source and not pendingRequirement.isMetBy(pending, first) then
        local problem = errors.new(errors.CONFLICT,
            "%s already comes from %s. Give one of the two another name with --name user/repo.",
            locks.title(first), first.source)
        pending.failure = pendingRequirement.explain(pending, pending.spec.text, problem)
    end
end

-- Joins each requirement to the node of its candidate, and returns the nodes that are new.
local function attachToNodes(level, nodesById)
    local newNodes = {}
    for _, pending in ipairs(level) do
        local candidate = pending.candidate
        if candidate then
            if not nodesById[candidate.id] then
                nodesById[candidate.id] = { candidate = candidate, requiredBy = {}, dependencies = {} }
                newNodes[#newNodes + 1] = nodesById[candidate.id]
            end
            pending.node = nodesById[candidate.id]
            table.insert(pending.node.requiredBy, pending)
            checkSameSource(pending)
        end
    end
    return newNodes
end

local function readDependencies(goal, node)
    local ok, result, download, layout =
        pcall(dependencyReader.read, goal.sources, goal.previous, node.candidate, node.options)
    if not ok then
        if not node.requiredBy[1].dependent and node.candidate.release and not node.options.asset then
            result = goal.sources.withInstallerOffer(result, node.candidate, node.options)
        end
        node.failure = pendingRequirement.explain(node.requiredBy[1], locks.title(node.candidate), result)
        return
    end
    node.download = download
    node.layout = layout
    for _, requirement in ipairs(result) do
        if not packageNames.isBuiltIn(requirementParser.nameOf(requirement)) then
            table.insert(node.dependencies, pendingRequirement.new(requirement, node))
        end
    end
end

local function checkSize(graph)
    local subjects = lists.unique(lists.map(graph.requirements, function(pending)
        return pending.subject
    end))
    errors.about("The dependency graph", limits.check, "packages", math.max(#subjects, #graph.nodes))
end

---Walks the graph from a goal's direct requirements.
---@param goal Goal
---@param locked LockedVersions
---@param agreement Agreement what the last walk found
---@return Graph
function graphWalk.run(goal, locked, agreement)
    local graph = { requirements = {}, nodes = {} }
    local nodesById = {}
    local standIns
    local level = lists.map(goal.direct, pendingRequirement.new)
    while #level > 0 do
        lists.append(graph.requirements, level)
        checkSize(graph)
        chooseCandidates(goal, locked, level, agreement.versions, standIns or {})
        standIns = standIns or findStandIns(level)

        local newNodes = attachToNodes(level, nodesById)
        task.each(newNodes, function(node)
            -- A deeper requirement may be the one that gave a locked package its options.
            local candidate = node.candidate
            node.options = agreement.options[candidate.id] or candidate.options or packageOptions.wantedFor(node)
            readDependencies(goal, node)
        end)
        lists.append(graph.nodes, newNodes)

        level = {}
        for _, node in ipairs(newNodes) do
            lists.append(level, node.dependencies)
        end
    end
    return graph
end

return graphWalk
