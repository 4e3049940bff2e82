-- Chooses a version for every requirement, to any depth, as docs/reference/resolution.md says. Versions may coexist, so
-- there is no search for conflicts: it walks the graph until the versions that dependents can share stay the same. It
-- always ends, and it writes nothing.
local choiceNotes = require("resolve.choice_notes")
local errors = require("errors")
local graphWalk = require("resolve.graph_walk")
local hostCheck = require("engine.host_check")
local json = require("format.json")
local lists = require("util.lists")
local lockedVersions = require("resolve.locked_versions")
local locks = require("model.locks")
local nameClashes = require("resolve.name_clashes")
local pendingRequirement = require("resolve.pending_requirement")
local requirementParser = require("model.requirement_parser")
local sharedVersions = require("resolve.shared_versions")
local tables = require("util.tables")

local resolver = {}

-- Learning what a version runs on takes its download, so only this many older ones are tried.
local MOST_HOST_RETRIES = 20

---@class Goal
---@field direct Requirement[] with paths absolute and index names looked up
---@field previous Lock what is kept while it satisfies
---@field unlock table<LockEntry, true>? the entries of `previous` that are to be chosen afresh
---@field fixed Lock? a project's lock, whose choices hold whatever else is asked for
---@field sources Sources
---@field respell fun(id: string): string
---@field note Note
---@field unrunnable table<string, true>? the releases that were found to need another host; the resolver sets it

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

-- Marks the new releases that need another host, and returns whether any had not been marked yet. The walk has fetched
-- them, so this costs no download.
local function setAsideUnrunnable(goal, graph, passedOver)
    local found = false
    for _, node in ipairs(graph.nodes) do
        local candidate = node.candidate
        local release = candidate.release
        if release and release.standing ~= "only" and not node.failure and not goal.previous.packages[candidate.id] then
            local manifest = goal.sources.fetch(candidate, node.download, node.options).manifest
            local ok, hosts = pcall(hostCheck.otherHosts, manifest.runtimes)
            if ok and hosts and not goal.unrunnable[locks.title(release)] then
                goal.unrunnable[locks.title(release)] = true
                passedOver[release.name] = passedOver[release.name] or locks.title(release) .. " runs on " .. hosts
                found = true
            end
        end
    end
    return found
end

-- A version is fetched once, for the first requirement on it, so the hash that a later one pins is checked here. A hash
-- of files depends on which of them are selected, so one that differs is tried with the requirement's own options.
local function pinnedHashFailure(goal, pending)
    local node = pending.node
    local pinned = pending.dependent and pending.dependent.candidate.release and pending.requirement.sha256
    if pinned and node.download.kind and pinned ~= node.download.sha256 and not locks.isDev(node.candidate) then
        local unhashed = tables.copy(node.download)
        unhashed.sha256 = nil
        local ok, problem = pcall(goal.sources.fetch, node.candidate, unhashed, pending.requirement)
        return not ok and pendingRequirement.explain(pending, locks.title(node.candidate), problem)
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
    local locked = lockedVersions.new(goal.previous, goal.unlock or {}, goal.fixed)
    local passedOver = {}
    goal.unrunnable = {}
    local graph = walkUntilSettled(goal, locked)
    for _ = 1, MOST_HOST_RETRIES do
        if not setAsideUnrunnable(goal, graph, passedOver) then
            break
        end
        graph = walkUntilSettled(goal, locked)
    end
    for _, pending in ipairs(graph.requirements) do
        local failure = pending.failure or pending.node.failure or pinnedHashFailure(goal, pending)
        if failure then
            errors.rethrow(failure)
        end
    end

    local entries = {}
    for index, node in ipairs(graph.nodes) do
        entries[index] = toEntry(node, goal.previous)
    end
    local direct = lists.filter(graph.requirements, pendingRequirement.isDirect)
    local lock = locks.new(lists.map(direct, toEdge), entries)
    nameClashes.check(lock, goal.previous, goal.note)
    choiceNotes.add(goal, graph.nodes, passedOver)
    return lock
end

return resolver
