-- Reads any tag loosely as a version, and orders versions. Every tag has a place in the order, even one with no number
-- in it. docs/resolution.md has the rules.
local lists = require("util.lists")
local strings = require("util.strings")

local version = {}

---What a tag means. The keys are texts that `<` orders as the versions are ordered.
---@class Version
---@field numbers string[] without leading zeros; empty if the tag is not a version
---@field prerelease string[] the words and numbers after those, in lower case
---@field stable boolean whether it has numbers and is no prerelease
---@field numbersKey string orders by the numbers alone
---@field precedenceKey string orders by the numbers and the prerelease, so `v1.0` and `1` are equal
---@field sortKey string also orders by the spelling, so no two tags are equal

-- Endings that say that a version is not a prerelease.
local STABLE_ENDINGS = { release = true, final = true, stable = true }

local parsedTags = {}

-- The position of the first number that stands apart from any word, or else of the first that has a dotted part.
local function startOfNumbers(tag)
    local firstDotted
    for start, after in tag:gmatch("()%d+%f[%D]()") do
        local before = tag:sub(1, start - 1):gsub("[vV]$", "")
        if not before:find("[%w.]$") then
            return start
        elseif not firstDotted and tag:find("^%.%d", after) then
            firstDotted = start
        end
    end
    return firstDotted
end

local function withoutLeadingZeros(digits)
    return digits:match("^0*(%d.*)") or digits
end

local function split(tag)
    local numbers = {}
    local position = startOfNumbers(tag)
    while position do
        local digits, after = tag:match("(%d+)()", position)
        numbers[#numbers + 1] = withoutLeadingZeros(digits)
        position = tag:find("^%.%d", after)
        if not position then
            -- What follows a plus sign describes the build, and does not count.
            local ending = tag:match("[^+]*", after):lower():gsub("%d+", ".%0.")
            local prerelease = lists.map(strings.findAll(ending, "%w+"), withoutLeadingZeros)
            if not STABLE_ENDINGS[table.concat(prerelease, ".")] then
                return numbers, prerelease
            end
        end
    end
    return numbers, {}
end

-- The length goes first, because a longer number is a larger one. It starts above the separators \1 and \2.
local function numberKey(digits)
    return string.char(math.min(#digits + 2, 255)) .. digits
end

local function numbersKey(numbers)
    if #numbers == 0 then
        return "0\1"
    end
    local significant = #numbers
    while numbers[significant] == "0" do
        significant = significant - 1
    end
    return "1" .. table.concat(lists.map(numbers, numberKey), "", 1, significant) .. "\1"
end

-- Numbers come before words, and every prerelease comes before the release itself.
local function prereleaseKey(prerelease)
    if #prerelease == 0 then
        return "~"
    end
    return table.concat(lists.map(prerelease, function(part)
        if part:find("%d") then
            return "0" .. numberKey(part)
        end
        return part .. "\2"
    end))
end

---@param tag string
---@return Version version shared between callers, so it must not be changed
function version.parse(tag)
    if not parsedTags[tag] then
        local numbers, prerelease = split(tag)
        local parsed = { numbers = numbers, prerelease = prerelease, stable = #numbers > 0 and #prerelease == 0 }
        parsed.numbersKey = numbersKey(numbers)
        parsed.precedenceKey = parsed.numbersKey .. prereleaseKey(prerelease)
        parsed.sortKey = parsed.precedenceKey .. "\1" .. tag
        parsedTags[tag] = parsed
    end
    return parsedTags[tag]
end

---@param a {version: string}
---@param b {version: string}
---@return boolean
function version.isAbove(a, b)
    return version.parse(a.version).sortKey > version.parse(b.version).sortKey
end

---Sorts in place things that have a `version`, highest first.
---@generic T: {version: string}
---@param list T[]
---@return T[] list
function version.sort(list)
    table.sort(list, version.isAbove)
    return list
end

return version
