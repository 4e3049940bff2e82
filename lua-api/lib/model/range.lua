-- Which versions a range such as `^1.2 || 3.x` allows.
local util = require("util")
local version = require("model.version")

local range = {}

local OPERATORS = {}
OPERATORS["<"] = function(tag, bound)
    -- "Below 2" leaves out 2.0-beta.
    return bound.stable and tag.base < bound.base or not bound.stable and tag.meaning < bound.meaning
end
OPERATORS["<="] = function(tag, bound)
    return tag.meaning <= bound.meaning
end
OPERATORS["="] = function(tag, bound)
    return tag.meaning == bound.meaning
end
OPERATORS[">"] = function(tag, bound)
    return tag.meaning > bound.meaning
end
OPERATORS[">="] = function(tag, bound)
    return tag.meaning >= bound.meaning
end

-- The bounds, each an operator and a version, that one part such as `^1.2` stands for. Nil if it is not a part.
local function boundsOf(part)
    local operator, digits, rest = part:match("^([<>=^~]*)[vV]?(%d[%d.]*)(.*)")
    local wildcard = operator and (digits:sub(-1) .. rest):gsub("%.[xX*]", "", 4) == ""
    if not operator or digits:find("%.%.")
        or not (wildcard or digits:find("%d$") and (rest == "" or rest:find("^[-+%a][-+.%w_]*$"))) then
        return nil
    end
    local low = version.parse(wildcard and digits or digits .. rest)
    local numbers, place = low.numbers, #low.numbers
    operator = operator == "" and "=" or operator
    if operator == "^" then
        for index = place, 1, -1 do
            place = numbers[index] ~= "0" and index or place
        end
    elseif operator == "~" then
        place = math.min(place, 2)
    elseif not OPERATORS[operator] then
        return nil
    elseif not wildcard or operator == "<" or operator == ">=" then
        return { { operator, low } }
    end
    local high = { table.unpack(numbers, 1, place) }
    high[place] = ("%.0f"):format(high[place] + 1)
    high = version.parse(table.concat(high, "."))
    return operator == ">" and { { ">=", high } } or { { "<", high }, operator ~= "<=" and { ">=", low } or nil }
end

local compiled = {}

-- A list of alternatives, each a list of bounds. It is empty if the text is a tag.
local function compile(text)
    local alternatives = {}
    for alternative in (text:gsub("([<>=^~])%s+(%w)", "%1%2") .. " ||"):gmatch("(.-)||") do
        local parts, bounds = util.split(alternative, "[^%s,]+"), {}
        for _, part in ipairs(parts) do
            local more = boundsOf(part)
            bounds = bounds and more and util.append(bounds, more)
        end
        if not (bounds and parts[1]) then
            if text:find("[%s<>=^~|*,:]") then
                util.fail('"%s" is not a range. Write one like 1.2.3, ^1.2, ~1.2, 1.x, ">=1 <2" or a tag.', text)
            end
            return {}
        end
        alternatives[#alternatives + 1] = bounds
    end
    return alternatives
end

---Checks a range as it was written.
---@param written string
---@return string? text nil if it allows everything
function range.parse(written)
    local text = written:match("^%s*(.-)%s*$")
    if text ~= "" and text ~= "*" and text ~= "x" and text ~= "latest" then
        compiled[text] = compiled[text] or compile(text)
        return text
    end
end

---@param spec {range: string?, pin: boolean?} whose range went through `parse`, or is one pinned tag
---@param tag string
---@return boolean
function range.allows(spec, tag)
    if not spec.range or spec.range == tag then
        return true
    end
    local candidate = version.parse(tag)
    return not spec.pin and candidate.numbers[1] ~= nil and util.find(compiled[spec.range], function(bounds)
        return not util.find(bounds, function(bound)
            return not OPERATORS[bound[1]](candidate, bound[2])
        end)
    end) ~= nil
end

---@param tag string
---@return string range this version and the later ones that should still work
function range.compatibleWith(tag)
    local parts = version.parse(tag)
    return not parts.numbers[1] and tag or "^" .. table.concat(parts.numbers, ".")
        .. (parts.stable and "" or "-" .. table.concat(parts.prerelease, "."))
end

return range
