-- Tags read loosely as versions, and the choice of the best release. docs/resolution.md has the rules.
local util = require("util")

local version = {}

---A tag's meaning, as texts that sort the way the versions do.
---@class Version
---@field numbers string[] empty if the tag is not a version
---@field prerelease string[]
---@field stable boolean
---@field base string orders by the numbers alone
---@field meaning string orders by all but the spelling
---@field order string the total order

local parsed = {}

local function startOfNumbers(tag)
    local dotted
    for at, dot in tag:gmatch("()%d+%f[%D]()") do
        if not tag:sub(1, at - 1):gsub("[vV]$", ""):find("[%w.]$") then
            return at
        end
        dotted = dotted or tag:find("^%.%d", dot) and at
    end
    return dotted
end

local function withoutZeros(digits)
    return digits:match("^0*(%d.*)") or digits
end

-- A longer number is a larger one.
local function sortable(digits)
    return string.char(math.min(#digits + 2, 255)) .. digits
end

---@param tag string
---@return Version
function version.parse(tag)
    if parsed[tag] then
        return parsed[tag]
    end
    local numbers, prerelease, at = {}, {}, startOfNumbers(tag)
    while at do
        local digits, after = tag:match("(%d+)()", at)
        numbers[#numbers + 1] = withoutZeros(digits)
        at = tag:find("^%.%d", after)
        if not at then
            local runs = tag:match("[^+]*", after):lower():gsub("%d+", ".%0.")
            prerelease = util.map(util.split(runs, "%w+"), withoutZeros)
        end
    end
    if (" release final stable "):find(" " .. table.concat(prerelease, ".") .. " ", 1, true) then
        prerelease = {}
    end

    local significant = #numbers
    while numbers[significant] == "0" do
        significant = significant - 1
    end
    local base = (numbers[1] and "1" or "0") .. table.concat(util.map(numbers, sortable), "", 1, significant) .. "\1"
    local meaning = base .. (prerelease[1] and "" or "~") .. table.concat(util.map(prerelease, function(run)
        return run:find("%d") and "0" .. sortable(run) or run .. "\2"
    end))
    parsed[tag] = {
        numbers = numbers,
        prerelease = prerelease,
        stable = numbers[1] ~= nil and not prerelease[1],
        base = base,
        meaning = meaning,
        order = meaning .. "\1" .. tag,
    }
    return parsed[tag]
end

---@param a {version: string}
---@param b {version: string}
---@return boolean
function version.isAbove(a, b)
    return version.parse(a.version).order > version.parse(b.version).order
end

---Sorts things that have a `version`, highest first.
---@param list {version: string}[]
---@return table[] list
function version.sort(list)
    table.sort(list, version.isAbove)
    return list
end

---One version that a source offers.
---@class Release
---@field name string
---@field version string
---@field source string
---@field standing "only"|"prerelease"|"tag"|"branch"|nil how it came to be offered; nil for a plain release
---@field published string?
---@field download fun(options: table): table the lock fields that say how to fetch it

local ONLY_A_TAG = "%s has no release that fits, so this is the tag %s."
local CAVEATS = {
    "%s has no stable release that fits, so this is the prerelease %s.",
    "%s has no numbered release, so this is the newest: %s.",
    ONLY_A_TAG,
    ONLY_A_TAG,
    "%s has no releases or tags, so this is its default branch.",
}

-- Lower is better. It is also the number of the release's caveat.
local function rank(release)
    local tag, standing = version.parse(release.version), release.standing
    if standing == "tag" then
        return tag.stable and 3 or 4
    end
    return standing == "branch" and 5 or (standing == "only" or tag.stable and not standing) and 0
        or tag.numbers[1] and 1 or 2
end

---@param releases Release[]
---@return Release?
function version.best(releases)
    local best, bestKey = nil, ""
    for _, release in ipairs(releases) do
        local tag = version.parse(release.version)
        local key = 9 - rank(release) .. (tag.numbers[1] and "~" or release.published or "") .. "\1" .. tag.order
        if key > bestKey then
            best, bestKey = release, key
        end
    end
    return best
end

---@param release Release
---@return string? why this is the best there is; nil for a stable release
function version.caveat(release)
    local caveat = CAVEATS[rank(release)]
    return caveat and caveat:format(release.name, release.version)
end

---The error for a range that none of the releases meets.
---@param releases Release[]
---@param range string?
function version.noneMatches(releases, range)
    if not releases[1] then
        util.fail("it has no releases or tags. To take a branch, write it after a #, as in user/repo#main.")
    end
    util.fail("no version matches %s. It has %s.", range, util.some(version.tags(releases)))
end

---@param releases Release[]
---@return string[] tags highest first
function version.tags(releases)
    return util.map(version.sort(util.append({}, releases)), function(release)
        return release.version
    end)
end

return version
