-- Chooses a version for every requirement, to any depth, as docs/resolution.md says. Versions may coexist, so there is
-- no search for conflicts: it walks the graph until the versions that dependents can share stay the same.
local json = require("format.json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local opener = require("engine.opener")
local task = require("task")
local util = require("util")
local version = require("model.version")
local walk = require("engine.walk")

local resolver = {}

---@class Goal
---@field direct table[] requirements
---@field previous Lock what is kept while it satisfies
---@field setAside (fun(entry: table): any)? the entries of `previous` that are to be chosen afresh
---@field fixed Lock? a project's lock, whose choices hold whatever else is asked for
---@field usable Lock? both locks' packages, without those set aside
---@field sources table
---@field respell fun(id: string): string
---@field note fun(text: string)

-- A choice that meets all the asks on one package, if there is one.
local function common(goal, subject, asks)
    local function meetsAll(choice)
        return choice and not locks.isDev(choice) and not util.find(asks, function(ask)
            return not walk.meeting(ask, choice)
        end)
    end
    local direct = util.filter(asks, function(ask)
        return not ask.dependent
    end)
    if direct[2] or subject:find("^ ") then
        return nil
    end
    local choice = util.find(locks.versionsOf(goal.usable, subject), meetsAll)
    for _, ask in ipairs(asks) do
        if not (choice or ask.kept or ask.failure) then
            local ok, releases = pcall(goal.sources.list, ask.requirement)
            choice = util.find({ walk.best(goal, ok and releases or {}, asks) }, meetsAll)
        end
    end
    return choice
end

local function takenBy(ask)
    return ask.choice and ask.choice.id or ""
end

-- What a walk learnt for the next: shared choices, options, and whether the next would go the same way.
local function share(goal, asks, nodes, before, onlyCopies)
    local shared, options, settled, groups = util.merge(onlyCopies and before), {}, true, {}
    for _, ask in ipairs(asks) do
        if not (ask.choice and locks.isDev(ask.choice)) then
            local subject = ask.choice and ask.choice.name:lower() or ask.subject
            groups[subject] = util.append(groups[subject] or {}, { ask })
        end
    end
    for _, subject in ipairs(util.keys(groups)) do
        local group = groups[subject]
        if not onlyCopies or util.unique(util.map(group, takenBy))[2] then
            local choice = common(goal, subject, group)
            for _, ask in ipairs(group) do
                shared[ask.subject] = choice
                settled = settled and (choice and choice.id == takenBy(ask) or not choice and not before[ask.subject])
            end
        end
        task.pause()
    end
    for _, node in ipairs(nodes) do
        options[node.choice.id] = opener.wantedOptions(node)
        settled = settled and opener.sameOptions(options[node.choice.id], node.options)
    end
    return shared, options, settled
end

local function edges(asks)
    return util.map(asks, function(ask)
        return util.merge(ask.requirement, { package = ask.choice.id })
    end)
end

local function toEntry(goal, node)
    local choice, aliases, spelledOut = node.choice, {}, false
    local function alias(name)
        aliases[name:lower()] = aliases[name:lower()] or name
    end
    for _, earlier in ipairs(locks.versionsOf(goal.previous, choice.name)) do
        util.map(earlier.aliases, alias)
    end
    for _, ask in ipairs(node.asks) do
        alias(ask.name or choice.name)
        spelledOut = spelledOut or ask.spec.range == choice.version
    end
    aliases[choice.name:lower()] = nil

    local isNews = choice.release and not (spelledOut or goal.previous.packages[choice.id])
    local caveat = isNews and version.caveat(choice.release)
    if caveat then
        goal.note(caveat)
    end
    local entry = util.merge(node.download, util.pick(choice, { "id", "name", "version", "source" }))
    entry.aliases, entry.dependencies = util.values(aliases), edges(node.needs)
    entry.options = manifest.lockedOptions(node.options)
    return entry
end

---The lock for a goal. A failure names the chain of dependents that led to it.
---@param goal Goal
---@return Lock
function resolver.resolve(goal)
    goal.usable = locks.new({}, util.append(util.filter(goal.previous.list, function(entry)
        return not (goal.setAside and goal.setAside(entry))
    end), goal.fixed and goal.fixed.list))

    local shared, options, tried, circling = {}, {}, {}, false
    local asks, nodes, settled
    repeat
        local before = shared
        asks, nodes = walk.run(goal, shared, options)
        shared, options, settled = share(goal, asks, nodes, before, circling)
        local fingerprint = not settled and json.encode({ options, util.map(util.keys(shared), function(subject)
            return subject .. " " .. shared[subject].id
        end) })
        if tried[fingerprint] and not circling then
            circling, tried = true, {}
            shared, options, settled = share(goal, asks, nodes, before, true)
        else
            settled, tried[fingerprint] = settled or tried[fingerprint], true
        end
    until settled

    for _, ask in ipairs(asks) do
        if ask.failure or ask.node.failure then
            error(ask.failure or ask.node.failure, 0)
        end
    end
    return locks.new(edges(util.filter(asks, function(ask)
        return not ask.dependent
    end)), util.map(nodes, function(node)
        return toEntry(goal, node)
    end))
end

return resolver
