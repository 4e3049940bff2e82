-- Chooses a version for every requirement, to any depth, as docs/resolution.md says. Versions may coexist, so there is
-- no search for conflicts: it walks the graph until the versions that dependents can share stay the same. It always
-- ends, and it writes nothing.
local candidates = require("resolve.candidate")
local errors = require("errors")
local graphWalk = require("resolve.graph_walk")
local json = require("format.json")
local lists = require("util.lists")
local lockedVersions = require("resolve.locked_versions")
local locks = require("model.locks")
local pendingRequirement = require("resolve.pending_requirement")
local releaseChoice = require("model.release_choice")
local requirementParser = require("model.requirement_parser")
local sharedVersions = require("resolve.shared_versions")
local tables = require("util.tables")

local resolver = {}

---@class Goal
---@field direct Requirement[] with paths absolute and index names looked up
---@field previous Lock what is kept while it satisfies
---@field unlock table<LockEntry, true>? the entries of `previous` that are to be chosen afresh
---@field fixed Lock? a project's lock, whose choices hold whatever else is asked for
---@field sources Sources
---@field respell fun(id: string): string
---@field note Note

-- Equal for agreements that would lead to the same walk.
local function fingerprintOf(agreement)
    local versions = lists.map(tables.keys(agreement.versions), function(subject)
        return subject .. " " .. agreement.versions[subject].id
    end)
    return json.encode({ agreement.options, versions })
end

-- If the agreements come round in a circle, only packages that have several versions are reconsidered from then on. If
-- they come round again, the walk stands as it is.
local function walkUntilSettled(goal, locked)
    local agreement = { versions = {}, options = {} }
    local seen = {}
    local isCircling = false
    while true do
        local before = agreement
        local graph = graphWalk.run(goal, locked, before)
        agreement = sharedVersions.find(goal, locked, graph, before, isCircling)
        if not agreement.isSettled then
            local fingerprint = fingerprintOf(agreement)
            if not seen[fingerprint] then
                seen[fingerprint] = true
            elseif isCircling then
                return graph
            else
                isCircling = true
                seen = {}
                agreement = sharedVersions.find(goal, locked, graph, before, isCircling)
            end
        end
        if agreement.isSettled then
            return graph
        end
    end
end

local function toEdge(pending)
    return tables.merge(pending.requirement, { package = pending.candidate.id })
end

-- The other names that a package has been asked for under, such as that of a repository before it was renamed.
local function aliasesOf(node, previous)
    local name = node.candidate.name
    local aliases = {}
    local function add(alias)
        aliases[alias:lower()] = aliases[alias:lower()] or alias
    end
    for _, entry in ipairs(locks.versionsOf(previous, name)) do
        for _, alias in ipairs(entry.aliases or {}) do
            add(alias)
        end
    end
    for _, pending in ipairs(node.requiredBy) do
        add(pending.name or name)
    end
    aliases[name:lower()] = nil
    return tables.values(aliases)
end

-- Says so when a newly chosen version is not a stable release, unless that very tag was asked for.
local function noteCaveat(goal, node)
    local candidate = node.candidate
    if candidates.isLocked(candidate) or goal.previous.packages[candidate.id] then
        return
    end
    local wasNamed = lists.any(node.requiredBy, function(pending)
        return pending.spec.range == candidate.version
    end)
    local caveat = releaseChoice.caveat(candidate.release)
    if caveat and not wasNamed then
        goal.note(caveat)
    end
end

local function toEntry(node, previous)
    local entry = tables.merge(node.download, tables.pick(node.candidate, { "id", "name", "version", "source" }))
    entry.aliases = aliasesOf(node, previous)
    entry.layout = node.layout
    entry.dependencies = lists.map(node.dependencies, toEdge)
    entry.options = requirementParser.lockedOptions(node.options)
    return entry
end

---The lock for a goal. A failure names the chain of dependents that led to it.
---@param goal Goal
---@return Lock
function resolver.resolve(goal)
    local graph = walkUntilSettled(goal, lockedVersions.new(goal.previous, goal.unlock or {}, goal.fixed))
    for _, pending in ipairs(graph.requirements) do
        local failure = pending.failure or pending.node.failure
        if failure then
            errors.rethrow(failure)
        end
    end

    local entries = {}
    for index, node in ipairs(graph.nodes) do
        noteCaveat(goal, node)
        entries[index] = toEntry(node, goal.previous)
    end
    local direct = lists.filter(graph.requirements, pendingRequirement.isDirect)
    return locks.new(lists.map(direct, toEdge), entries)
end

return resolver
