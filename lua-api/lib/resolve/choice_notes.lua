-- Tells the user what is surprising about the versions that were just chosen: one is not a stable release, is not the
-- one that its author calls the latest, or is one of several products in its repository. A tag that was asked for by
-- name needs no note.
local lists = require("util.lists")
local locks = require("model.locks")
local pendingRequirement = require("resolve.pending_requirement")
local range = require("model.range")
local releaseChoice = require("model.release_choice")
local releasePreference = require("resolve.release_preference")
local strings = require("util.strings")
local tables = require("util.tables")
local task = require("task")
local version = require("model.version")

local choiceNotes = {}

local familyOf = releasePreference.familyOf

-- The release that the author marked latest, or where the source does not say, the newest full release.
local function authorsLatest(chosen, all)
    local full = lists.filter(all, function(release)
        return not release.standing
    end)
    local newest
    for _, release in ipairs(full) do
        if (release.published or "") > (newest and newest.published or "") then
            newest = release
        end
    end
    return #full > 1 and chosen.latestTag and releasePreference.tagged(full, chosen.latestTag()) or newest
end

-- A range chooses among the numbers of one family, so it does not explain why another family was passed over.
local function isRuledOutByRange(latest, node)
    return familyOf(latest) == familyOf(node.candidate) and lists.any(node.requiredBy, function(pending)
        return not range.allows(pending.spec, latest.version)
    end)
end

-- The best tag of each family but the release's own.
local function otherFamilies(release, all)
    local best = {}
    for _, other in ipairs(all) do
        local family = familyOf(other)
        local isRival = family ~= familyOf(release) and version.parse(other.version).stable
        if isRival and (not best[family] or releaseChoice.isAbove(other, best[family])) then
            best[family] = other
        end
    end
    return releaseChoice.tags(tables.values(best))
end

local function notesOn(goal, node, otherHost)
    local release = node.candidate.release
    local notes = {}
    local function add(text, ...)
        notes[#notes + 1] = text:format(...)
    end
    if not goal.previous.packages[node.candidate.id] then
        notes[1] = releaseChoice.caveat(release)
    end
    if otherHost and not goal.unrunnable[locks.title(release)] then
        add("%s, so this is %s.", otherHost, release.version)
    end
    local all = release.standing ~= "only" and goal.sources.seen[release.name:lower()] or {}
    local latest = authorsLatest(release, all)
    if latest and latest.version ~= release.version and not isRuledOutByRange(latest, node) then
        local advice = otherHost and "" or (" To get it, install %s@%s."):format(release.name, latest.version)
        add("The author's latest release of %s is %s, but this is %s.%s", release.name, latest.version,
            release.version, releasePreference.lacksAsset(latest, node.options) and " It has no such asset." or advice)
    end
    local others = otherFamilies(release, all)
    if #others > 0 and not node.requiredBy[1].dependent and #locks.versionsOf(goal.previous, release.name) == 0 then
        add("%s also has tags of other families, such as %s. An upgrade stays in the family of %s.", release.name,
            strings.summarise(others), release.version)
    end
    return notes
end

---@param goal Goal
---@param nodes GraphNode[]
---@param passedOver table<string, string> for each package of which a version needs another host, the words for that
function choiceNotes.add(goal, nodes, passedOver)
    local chosen = lists.filter(nodes, function(node)
        return node.candidate.release and not lists.any(node.requiredBy, function(pending)
            return pending.spec.range == node.candidate.version
        end)
    end)
    local notes = {}
    -- Finding the author's latest release may take a request for each package.
    task.each(chosen, function(node)
        notes[node] = notesOn(goal, node, passedOver[node.candidate.release.name])
    end)
    for _, node in ipairs(chosen) do
        for _, text in ipairs(notes[node]) do
            goal.note(text)
        end
    end
end

---The notes on a release that was chosen for one requirement, with no regard to what is installed.
---@param job Job
---@param requirement Requirement
---@param release Release
function choiceNotes.addForOne(job, requirement, release)
    local goal = { sources = job.sources, note = job.note, previous = locks.new({}, {}) }
    local candidate = { id = "", name = release.name, version = release.version, release = release }
    local node = { candidate = candidate, options = requirement, requiredBy = { pendingRequirement.new(requirement) } }
    choiceNotes.add(goal, { node }, {})
end

return choiceNotes
