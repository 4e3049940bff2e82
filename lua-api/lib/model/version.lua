-- Reads any tag loosely as a version, and orders versions. Every tag has a place in the order, even one with no number
-- in it. docs/reference/resolution.md has the rules.
local lists = require("util.lists")
local strings = require("util.strings")

local version = {}

---What a tag means. The keys are texts that `<` orders as the versions are ordered.
---@class Version
---@field numbers string[] without leading zeros; empty if the tag is not a version
---@field suffix string[] the words and numbers after those, in lower case
---@field prefix string what stands before the numbers
---@field stable boolean whether it has numbers and is no prerelease
---@field isVariant boolean whether its suffix only says what it was built for, as in `2.0-mc1.20`
---@field isDate boolean whether its numbers are a date, as in `20190301`, `2019-03-01` and `2019.3`
---@field byFirstNumbers Version the same tag with its first numbers as its version, even if they are the game's
---@field numbersKey string orders by the numbers alone
---@field semVerKey string orders as SemVer does, where any suffix is below none
---@field precedenceKey string orders by meaning, so `v1.0` and `1` are equal
---@field sortKey string also orders by the spelling, so no two tags are equal

-- Where a tag stands among those that have the same numbers, lowest first.
local PRERELEASE = 1
local RELEASE = 2
local HOTFIX = 3

-- The words that do not make a prerelease.
local STABLE_WORDS = " release final stable "
local PLATFORM_WORDS = " mc minecraft cc cct craftos forge neoforge fabric quilt "
local HOTFIX_WORDS = " hotfix hf fix fixed bugfix patch post rev "

-- A number with this many digits is a date or a time.
local DATE_DIGITS = 6

-- The game's versions that tags are seen to start with run from 1.4 to 1.21.
local FIRST_GAME_MINOR = 4
local LAST_GAME_MINOR = 21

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

local function isAmong(words, word)
    return words:find(" " .. word .. " ")
end

-- Returns the numbers, the text before them, and the text after them.
local function split(tag)
    local numbers = {}
    local start = startOfNumbers(tag)
    local position = start
    while position do
        local digits, after = tag:match("(%d+)()", position)
        numbers[#numbers + 1] = withoutLeadingZeros(digits)
        position = tag:find("^%.%d", after)
        if not position then
            -- What follows a plus sign describes the build, and does not count.
            return numbers, tag:sub(1, start - 1), tag:match("[^+]*", after)
        end
    end
    return numbers, "", ""
end

local function stageOf(suffix, ending, isDate)
    local hasWord, isHotfix
    for _, part in ipairs(suffix) do
        -- The x of "mc1.20.x" stands for a number.
        if part:find("%a") and not (hasWord and part == "x") then
            if not isAmong(STABLE_WORDS .. PLATFORM_WORDS .. HOTFIX_WORDS, part) then
                return PRERELEASE
            end
            hasWord = true
            isHotfix = isHotfix or isAmong(HOTFIX_WORDS, part)
        end
    end
    if isHotfix or (isDate and suffix[1] and not hasWord) then
        return HOTFIX
    end
    return (hasWord or not suffix[1] or ending:find("^%-1%.%d")) and RELEASE or PRERELEASE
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

-- Numbers come before words, and every suffix comes before none.
local function suffixKey(suffix)
    if #suffix == 0 then
        return "~"
    end
    return table.concat(lists.map(suffix, function(part)
        if part:find("%d") then
            return "0" .. numberKey(part)
        end
        return part .. "\2"
    end))
end

local function isGameVersion(text)
    local minor = tonumber(text:match("^1%.([1-9]%d*)") or 0)
    return minor >= FIRST_GAME_MINOR and minor <= LAST_GAME_MINOR
end

-- Mods put the game's version before their own, so `v1.21.1-1.113.1` is read as `v1.113.1-mc1.21.1`. If both could be
-- the game's, the tag is read as it stands.
local function withGameVersionLast(tag)
    local start = startOfNumbers(tag)
    local game, own = tag:match("^(1%.[%d.x]+)%-(%d%.%d[^+]*)", start)
    local isWellFormed = game and (game:find("^1%.%d+%.%d+$") or game:gsub("%.x$", ""):find("^1%.%d+$"))
    if isWellFormed and isGameVersion(game) and not isGameVersion(own) then
        return tag:sub(1, start - 1) .. own .. "-mc" .. game
    end
    return tag
end

local function read(tag, text)
    local numbers, prefix, ending = split(text)
    local suffix = lists.map(strings.findAll(ending:lower():gsub("%d+", ".%0."), "%w+"), withoutLeadingZeros)
    if isAmong(STABLE_WORDS, table.concat(suffix, "_")) then
        suffix = {}
    end
    local first = numbers[1] or ""
    local isYear = #first == 4 and first > "1899" and first < "2100"
    local isDate = #first >= DATE_DIGITS or (isYear and (numbers[2] or suffix[1] or ""):find("%d") ~= nil)
    local stage = stageOf(suffix, ending, isDate)
    local byNumbers, bySuffix = numbersKey(numbers), suffixKey(suffix)
    local byMeaning = byNumbers .. stage .. (stage == RELEASE and "" or bySuffix)
    return {
        numbers = numbers,
        prefix = prefix,
        suffix = suffix,
        stable = #numbers > 0 and stage > PRERELEASE,
        isVariant = stage == RELEASE and #suffix > 0,
        isDate = isDate,
        numbersKey = byNumbers,
        semVerKey = byNumbers .. bySuffix,
        precedenceKey = byMeaning,
        sortKey = byMeaning .. "\1" .. bySuffix .. "\1" .. tag,
    }
end

---@param tag string
---@return Version version shared between callers, so it must not be changed
function version.parse(tag)
    if not parsedTags[tag] then
        local text = withGameVersionLast(tag)
        local parsed = read(tag, text)
        parsed.byFirstNumbers = text == tag and parsed or read(tag, tag)
        parsedTags[tag] = parsed
    end
    return parsedTags[tag]
end

---The product that a tag is for, in a repository that releases several: "client" for `client-v1.2`.
---@param tag string
---@return string family empty for a plain tag such as `v1.2` or `release-1.2`
function version.family(tag)
    return table.concat(lists.filter(strings.findAll(version.parse(tag).prefix:lower(), "%w+"), function(word)
        return not isAmong(" v r ver version rel release stable alpha beta rc pre fix hotfix patch ", word)
    end))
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
