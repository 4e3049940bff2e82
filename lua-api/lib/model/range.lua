-- Tells which versions a range such as `^1.2 || 3.x` allows. Text that is no range but could be a tag allows just that
-- tag. docs/reference/resolution.md has the forms.
local errors = require("errors")
local lists = require("util.lists")
local strings = require("util.strings")
local version = require("model.version")

local range = {}

---One comparison that a version must pass.
---@class Bound
---@field operator "<"|"<="|"="|">"|">="
---@field version Version

local ALLOWS_EVERYTHING = { [""] = true, ["*"] = true, x = true, latest = true }
local MOST_WILDCARDS = 4

local IS_COMPARISON = { ["<"] = true, ["<="] = true, ["="] = true, [">"] = true, [">="] = true }
local NOT_IN_A_TAG = "[%s<>=^~|*,:]"

-- Words that stand for the symbols which Windows' shells drop or act on, as in `compatible:1.2` or `min:1:below:2`.
local SYMBOLS = { compatible = "^", min = ">=", above = ">", max = "<=", below = "<", ["or"] = "|| " }

local function order(a, b)
    return a == b and "=" or a < b and "<" or ">"
end

-- A hotfix is above its release, but below it in SemVer's order, which is what ranges in existing files were written
-- for. A version passes if it does in either order, so that no lock loses a version that it has.
local function passes(candidate, required)
    local operator, limit = required.operator, required.version
    local function holds(key)
        return operator:find(order(candidate[key], limit[key]))
    end
    -- "Below 2" leaves out 2.0-beta.
    if operator == "<" and #limit.suffix == 0 then
        return holds("numbersKey")
    end
    return holds("semVerKey") or (not limit.isVariant and holds("precedenceKey"))
end

local function passesAny(candidate, alternatives)
    return lists.any(alternatives, function(bounds)
        return lists.all(bounds, function(required)
            return passes(candidate, required)
        end)
    end)
end

-- For each range that has been parsed, its alternatives, each a list of bounds. A tag has none. A range such as
-- `^client-1.2` also has the `family` of tags that it is limited to.
---@type table<string, Bound[][]>
local alternativesOf = {}

local function bound(operator, limit)
    return { operator = operator, version = limit }
end

-- The first version above all that share the first `count` numbers of `low`.
local function nextAfter(low, count)
    local numbers = { table.unpack(low.numbers, 1, count) }
    numbers[count] = ("%.0f"):format(numbers[count] + 1)
    return version.parse(table.concat(numbers, "."))
end

-- A caret holds the numbers up to the first that is not zero.
local function countHeldByCaret(numbers)
    for index, number in ipairs(numbers) do
        if number ~= "0" then
            return index
        end
    end
    return #numbers
end

-- The operator and version of a term such as `^1.2`, and whether it ends in a wildcard. Nil if it is no term.
local function splitTerm(term)
    local operator, digits, rest = term:match("^([<>=^~]*)[vV]?(%d[%d.]*)(.*)")
    if not operator or digits:find("%.%.") then
        return nil
    elseif operator == "" then
        operator = "="
    end
    if (digits:sub(-1) .. rest):gsub("%.[xX*]", "", MOST_WILDCARDS) == "" then
        return operator, version.parse(digits), true
    elseif digits:find("%d$") and (rest == "" or rest:find("^[-+%a][-+.%w_]*$")) then
        return operator, version.parse(digits .. rest).byFirstNumbers, false
    end
    return nil
end

---@return Bound[]? bounds nil if it is no term
local function boundsOf(operator, low, hasWildcard)
    if operator == "^" then
        return { bound("<", nextAfter(low, countHeldByCaret(low.numbers))), bound(">=", low) }
    elseif operator == "~" then
        return { bound("<", nextAfter(low, math.min(#low.numbers, 2))), bound(">=", low) }
    elseif not IS_COMPARISON[operator] then
        return nil
    elseif not hasWildcard or operator == "<" or operator == ">=" then
        return { bound(operator, low) }
    end
    local high = nextAfter(low, #low.numbers)
    if operator == ">" then
        return { bound(">=", high) }
    elseif operator == "<=" then
        return { bound("<", high) }
    end
    return { bound("<", high), bound(">=", low) }
end

---@return Bound[][]? alternatives nil if the text is no range
local function parseAlternatives(text)
    local familyTag = text:match("^[~^](.*)")
    if familyTag and not familyTag:find(NOT_IN_A_TAG) and version.family(familyTag) ~= "" then
        local low = version.parse(familyTag).byFirstNumbers
        return { boundsOf(text:sub(1, 1), low), family = version.family(familyTag) }
    end
    local alternatives = {}
    local withOperatorsAttached = text:gsub("([<>=^~])%s+(%w)", "%1%2")
    for alternative in (withOperatorsAttached .. " ||"):gmatch("(.-)||") do
        local bounds = {}
        for term in alternative:gmatch("[^%s,]+") do
            local termBounds = boundsOf(splitTerm(term))
            if not termBounds then
                return nil
            end
            lists.append(bounds, termBounds)
        end
        if #bounds == 0 then
            return nil
        end
        alternatives[#alternatives + 1] = bounds
    end
    return alternatives
end

---Checks a range as it was written.
---@param written string
---@return string? text the range with symbols in place of words, or nil if it allows everything
function range.parse(written)
    -- A colon with nothing before or after it stays, and is refused below.
    local text = strings.trim(written):gsub("([^:]+):%f[^:%z]", function(word)
        return SYMBOLS[word] or word .. " "
    end)
    if ALLOWS_EVERYTHING[text] then
        return nil
    elseif not alternativesOf[text] then
        local alternatives = parseAlternatives(text)
        if not alternatives and text:find(NOT_IN_A_TAG) then
            errors.raise(errors.INVALID_INPUT,
                '"%s" is not a range. Write one like 1.2.3, ^1.2, ~1.2, 1.x, ">=1 <2" or a tag.', written)
        end
        alternativesOf[text] = alternatives or {}
    end
    return text
end

---A tag that starts with the game's version also passes by that, because ranges in existing files were written for it.
---@param spec {range: string?, pin: boolean?} whose range went through `parse`, or is one pinned tag
---@param tag string
---@param byOwnNumbers boolean? whether the game's version does not count
---@return boolean
function range.allows(spec, tag, byOwnNumbers)
    if not spec.range or spec.range == tag then
        return true
    end
    local candidate = version.parse(tag)
    local alternatives = alternativesOf[spec.range] or {}
    if spec.pin or #candidate.numbers == 0 or (alternatives.family and alternatives.family ~= version.family(tag)) then
        return false
    end
    return passesAny(candidate, alternatives)
        or (not byOwnNumbers and passesAny(candidate.byFirstNumbers, alternatives))
end

---@param tag string
---@param family string? the family of tags to limit the range to
---@return string range this version and the later ones that should still work
function range.compatibleWith(tag, family)
    local parsed = version.parse(tag)
    if #parsed.numbers == 0 then
        return tag
    end
    local caret = "^" .. (family and family .. "-" or "") .. table.concat(parsed.numbers, ".")
    if parsed.isVariant or #parsed.suffix == 0 then
        return caret
    end
    return caret .. "-" .. table.concat(parsed.suffix, ".")
end

return range
