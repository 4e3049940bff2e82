-- Chooses the best of the releases that a source offers, and words what the user should know about the choice. A stable
-- release beats a prerelease, which beats a bare tag, which beats a branch. docs/reference/resolution.md has the rules.
local errors = require("errors")
local lists = require("util.lists")
local strings = require("util.strings")
local version = require("model.version")

local releaseChoice = {}

---One version that a source offers.
---@class Release
---@field name string
---@field version string
---@field source string
---@field standing "only"|"prerelease"|"tag"|"branch"|nil how it came to be offered: "only" is for a source that has
---  just one thing, and nil is for a plain release
---@field published string? an ISO 8601 time
---@field fields table? GitHub's description of it
---@field latestTag (fun(): string?)? asks which tag the author marked as the latest release
---@field download fun(options: PackageOptions): Download

local ONLY_A_TAG = "%s has no release that fits, so this is the tag %s."

local STABLE = { rank = 6 }
local PRERELEASE = { rank = 5, caveat = "%s has no stable release that fits, so this is the prerelease %s." }
local UNNUMBERED = { rank = 4, caveat = "%s has no numbered release, so this is the newest: %s." }
local STABLE_TAG = { rank = 3, caveat = ONLY_A_TAG }
local OTHER_TAG = { rank = 2, caveat = ONLY_A_TAG }
local BRANCH = { rank = 1, caveat = "%s has no releases or tags, so this is its default branch." }

local function tierOf(release)
    local parsed = version.parse(release.version)
    if release.standing == "tag" then
        return parsed.stable and STABLE_TAG or OTHER_TAG
    elseif release.standing == "branch" then
        return BRANCH
    elseif release.standing == "only" or (parsed.stable and not release.standing) then
        return STABLE
    elseif #parsed.numbers > 0 then
        return PRERELEASE
    end
    return UNNUMBERED
end

---Whether the first is the later version, stable or not. A date and an ordinary version cannot be compared by their
---numbers, so the one that was published later wins, as it does between tags that have no numbers. Failing that, a date
---wins only if it is written as a version.
---@param a Release
---@param b Release
---@return boolean
function releaseChoice.isAbove(a, b)
    local first, second = version.parse(a.version), version.parse(b.version)
    local isMixed = first.isDate ~= second.isDate and first.numbers[1] and second.numbers[1]
    local hasNumbers = first.numbers[1] or second.numbers[1]
    if (isMixed or not hasNumbers) and a.published and b.published and a.published ~= b.published then
        return a.published > b.published
    elseif isMixed then
        return first.isDate == (#(first.isDate and first or second).numbers > 1)
    end
    return first.sortKey > second.sortKey
end

local function better(a, b)
    if not (a and b) then
        return a or b
    end
    local lead = tierOf(a).rank - tierOf(b).rank
    return (lead > 0 or (lead == 0 and releaseChoice.isAbove(a, b))) and a or b
end

---@param releases Release[]
---@return Release? best nil if there are none
function releaseChoice.best(releases)
    local bestByIsDate = {}
    for _, release in ipairs(releases) do
        local isDate = version.parse(release.version).isDate
        bestByIsDate[isDate] = better(release, bestByIsDate[isDate])
    end
    return better(bestByIsDate[true], bestByIsDate[false])
end

---@param release Release
---@return string? caveat why this is the best there is; nil for a stable release
function releaseChoice.caveat(release)
    local caveat = tierOf(release).caveat
    return caveat and caveat:format(release.name, release.version)
end

---@param releases {version: string}[]
---@return string[] tags highest first
function releaseChoice.tags(releases)
    return lists.map(version.sort(lists.concat(releases)), function(release)
        return release.version
    end)
end

---Raises the error for a range that none of the releases meets.
---@param releases Release[]
---@param range string?
function releaseChoice.raiseNoMatch(releases, range)
    if #releases == 0 then
        errors.raise(errors.NOT_FOUND,
            "it has no releases or tags. To take a branch, write it after a #, as in user/repo#main.")
    end
    errors.raise(errors.NOT_FOUND, "no version matches %s. It has %s.", range,
        strings.summarise(releaseChoice.tags(releases)))
end

return releaseChoice
