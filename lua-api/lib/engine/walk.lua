-- One pass over the dependency graph, a level at a time, in which each requirement takes a version. Failures are noted
-- and not raised, because a later walk may not need what failed.
--
-- An *ask* is one requirement of one dependent. A *choice* is a lock entry, or `{id, name, version, source, release}`
-- for what a source offers. A *node* is a choice that the walk reached.
local locks = require("model.locks")
local manifest = require("model.manifest")
local opener = require("engine.opener")
local range = require("model.range")
local specs = require("model.specs")
local task = require("task")
local util = require("util")
local version = require("model.version")

local walk = {}

local function newAsk(requirement, dependent)
    local spec, name = specs.parse(requirement.from), manifest.nameOf(requirement)
    return {
        requirement = requirement,
        dependent = dependent,
        spec = spec,
        name = name,
        subject = name and name:lower() or " " .. spec.sourceKey,
        wantsDev = spec.pin and spec.range == "dev",
    }
end

---@param ask table
---@param choice table?
---@return table? choice if it will do for the ask
function walk.meeting(ask, choice)
    if not choice then
        return nil
    elseif ask.fixed then
        return ask.kept.id == choice.id and choice or nil
    elseif locks.isDev(choice) then
        return (ask.wantsDev or ask.dependent) and choice or nil
    end
    local spec, pinned = ask.spec, ask.requirement.sha256
    return (spec.byName or spec.sourceKey == specs.parse(choice.source).key) and range.allows(spec, choice.version)
        and (not pinned or not choice.sha256 or pinned == choice.sha256) and choice or nil
end

---The best of the releases that every ask allows, as a choice.
---@param goal Goal
---@param releases Release[]
---@param asks table[]
---@return table? choice
function walk.best(goal, releases, asks)
    local allowed = util.filter(releases, function(release)
        return not util.find(asks, function(ask)
            return not range.allows(ask.spec, release.version)
        end)
    end)
    local spelled = util.map(asks, function(ask)
        return util.find(allowed, function(release)
            return release.version == ask.spec.range
        end)
    end)
    local best = spelled[1] or version.best(allowed)
    local id = best and goal.respell(specs.id(best.name, best.version))
    return best and { id = id, name = id:match("(.*)/"), version = best.version, source = best.source, release = best }
end

-- What a lock gave to this same requirement of this same dependent.
local function given(goal, lock, ask)
    local dependent = ask.dependent and (lock.packages[ask.dependent.choice.id] or {})
    local edge = util.find(dependent and dependent.dependencies or not dependent and lock.requires, function(edge)
        return specs.parse(edge.from).key == ask.spec.key
    end)
    local entry = edge and goal.usable.packages[edge.package]
    return entry and (not ask.name or util.has(locks.versionsOf(goal.usable, ask.name), entry)) and entry
end

-- Notes on the ask what it had before, or else the highest locked version that meets it.
local function recall(goal, ask)
    local fixed = goal.fixed and given(goal, goal.fixed, ask)
    ask.kept = fixed or walk.meeting(ask, given(goal, goal.previous, ask))
    if ask.kept then
        ask.fixed = fixed or not ask.kept.kind
        return
    end
    local candidates = ask.name and locks.versionsOf(goal.usable, ask.name)
        or version.sort(util.filter(goal.usable.list, function(entry)
            return specs.parse(entry.source).key == ask.spec.sourceKey
        end))
    ask.kept = util.find(candidates, function(entry)
        local hidden = locks.isDev(entry) and not ask.wantsDev and locks.versionsOf(goal.previous, entry.name)[2]
        return not hidden and walk.meeting(ask, entry)
    end)
end

local function title(node)
    return node.choice.name .. " " .. node.choice.version
end

-- A failure, with what it concerns and the chain of dependents that led there.
local function explain(ask, subject, problem)
    local chain = {}
    while ask.dependent do
        chain[#chain + 1] = title(ask.dependent)
        ask = ask.dependent.asks[1]
    end
    local needed = chain[1] and "\nIt is needed by " .. table.concat(chain, ", which is needed by ") .. "." or ""
    return subject .. ": " .. tostring(problem) .. needed
end

local function choose(goal, level, shared, standIns)
    task.each(util.filter(level, function(ask)
        recall(goal, ask)
        ask.choice = walk.meeting(ask, shared[ask.subject]) or ask.kept or walk.meeting(ask, standIns[ask.subject])
        task.pause()
        return not ask.choice
    end), function(ask)
        local ok, problem = pcall(function()
            local releases = goal.sources.list(ask.requirement)
            ask.choice = walk.best(goal, releases, { ask }) or version.noneMatches(releases, ask.spec.range)
        end)
        ask.failure = not ok and explain(ask, ask.spec.text, problem)
    end)
    for _, ask in ipairs(level) do
        local choice = ask.choice
        if choice and not ask.dependent and not specs.parse(choice.source).byName then
            standIns[choice.name:lower()] = standIns[choice.name:lower()] or choice
        end
    end
end

---Walks the graph from a goal's direct requirements.
---@param goal Goal
---@param shared table<string, table> by subject, the choices that the last walk found all dependents can share
---@param options table<string, table> by id, the options that the last walk found
---@return table[] asks every one that was seen, level by level, each with its `choice` and `node` or its `failure`
---@return table[] nodes in the order in which they were reached
function walk.run(goal, shared, options)
    local asks, nodes, byId, standIns = {}, {}, {}, {}
    local level = util.map(goal.direct, newAsk)
    while level[1] do
        local subjects = util.unique(util.map(util.append(asks, level), function(ask)
            return ask.subject
        end))
        util.about("The dependency graph", util.limit, "packages", math.max(#subjects, #nodes))
        choose(goal, level, shared, standIns)

        local reached = util.map(level, function(ask)
            local choice = ask.choice
            local first = choice and not byId[choice.id] and { choice = choice, asks = {}, needs = {} }
            ask.node = first or choice and byId[choice.id]
            if choice then
                byId[choice.id] = ask.node
                table.insert(ask.node.asks, ask)
                if not walk.meeting(ask, ask.node.choice) and choice.source ~= ask.node.choice.source then
                    ask.failure = explain(ask, ask.spec.text, title(ask.node) .. " already comes from "
                        .. ask.node.choice.source .. ". Give one of the two another name with --name user/repo.")
                end
            end
            return first
        end)
        task.each(reached, function(node)
            -- A deeper requirement may be the one that gave a locked package its options.
            node.options = options[node.choice.id] or node.choice.options or opener.wantedOptions(node)
            local ok, needs = pcall(opener.open, goal, node)
            node.failure = not ok and explain(node.asks[1], title(node), needs)
            node.needs = util.map(ok and needs, function(requirement)
                return not specs.isBuiltIn(manifest.nameOf(requirement)) and newAsk(requirement, node)
            end)
        end)

        level = {}
        for _, node in ipairs(reached) do
            util.append(level, node.needs)
        end
        util.append(nodes, reached)
    end
    return asks, nodes
end

return walk
