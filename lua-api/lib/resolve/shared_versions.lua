-- Looks over a finished walk for the version of each package that all its dependents can share, and for the options
-- that they add up to. The next walk starts from these, so that a package is installed twice only where it must be.
local candidates = require("resolve.candidate")
local lists = require("util.lists")
local locks = require("model.locks")
local packageOptions = require("resolve.package_options")
local pendingRequirement = require("resolve.pending_requirement")
local tables = require("util.tables")
local task = require("task")

local sharedVersions = {}

---What one walk hands to the next.
---@class Agreement
---@field versions table<string, Candidate> by the subject of a pending requirement
---@field options table<string, PackageOptions> by id
---@field isSettled boolean? whether the next walk would go the same way

-- The requirements on each package, by its name in lower case. Those that took `dev` do not count.
local function groupByPackage(graph)
    local groups = {}
    for _, pending in ipairs(graph.requirements) do
        local candidate = pending.candidate
        if not (candidate and locks.isDev(candidate)) then
            local key = candidate and candidate.name:lower() or pending.subject
            groups[key] = groups[key] or {}
            table.insert(groups[key], pending)
        end
    end
    return groups
end

-- The highest locked version that meets the whole group, or else the best release at one of the group's sources.
local function findShared(goal, locked, name, group)
    -- A package that is asked for directly more than once is meant to have several versions.
    if #lists.filter(group, pendingRequirement.isDirect) > 1 then
        return nil
    end
    local function meetsAll(candidate)
        return not locks.isDev(candidate) and lists.all(group, function(pending)
            return pendingRequirement.isMetBy(pending, candidate)
        end)
    end
    local entry = lists.find(locks.versionsOf(locked.usable, name), meetsAll)
    if entry then
        return entry
    end

    for _, pending in ipairs(group) do
        -- The source of a requirement that the lock met is not asked.
        if not pending.locked and not pending.failure then
            local ok, releases = pcall(candidates.releasesFor, goal.sources, pending)
            local offered = ok and candidates.bestOffered(goal, releases, group)
            if offered and meetsAll(offered) then
                return offered
            end
        end
    end
end

local function takenId(pending)
    return pending.candidate and pending.candidate.id
end

local function isDivided(group)
    return lists.any(group, function(pending)
        return takenId(pending) ~= takenId(group[1])
    end)
end

local function wouldChooseTheSame(pending, shared, sharedBefore)
    if shared then
        return shared.id == takenId(pending)
    end
    return sharedBefore == nil
end

---@param goal Goal
---@param locked LockedVersions
---@param graph Graph
---@param before Agreement what the walk started from
---@param onlyDivided boolean whether to leave alone the packages whose requirements all took one version
---@return Agreement
function sharedVersions.find(goal, locked, graph, before, onlyDivided)
    local agreement = { versions = onlyDivided and tables.copy(before.versions) or {}, options = {}, isSettled = true }
    local groups = groupByPackage(graph)
    for _, name in ipairs(tables.keys(groups)) do
        local group = groups[name]
        if not onlyDivided or isDivided(group) then
            local shared = findShared(goal, locked, name, group)
            for _, pending in ipairs(group) do
                agreement.versions[pending.subject] = shared
                if not wouldChooseTheSame(pending, shared, before.versions[pending.subject]) then
                    agreement.isSettled = false
                end
            end
        end
        task.pause()
    end
    for _, node in ipairs(graph.nodes) do
        local options = packageOptions.wantedFor(node)
        agreement.options[node.candidate.id] = options
        agreement.isSettled = agreement.isSettled and packageOptions.same(options, node.options)
    end
    return agreement
end

return sharedVersions
