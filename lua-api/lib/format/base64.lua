-- Decodes base64 as tools write it: wrapped or not, with or without padding and certutil's header lines.
local task = require("task")

local base64 = {}

local DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
local DIGITS_BETWEEN_PAUSES = 8192
local DIGITS_AND_PADDING = "^([A-Za-z0-9+/]*)(=*)$"

-- For each place in a group of four, what a digit adds to the group's three bytes, taken as one number. A table without
-- gaps is quicker to read.
local FIRST, SECOND, THIRD, FOURTH = {}, {}, {}, {}
for code = 1, 127 do
    local value = (DIGITS:find(string.char(code), 1, true) or 1) - 1
    FIRST[code], SECOND[code], THIRD[code], FOURTH[code] = value * 2 ^ 18, value * 2 ^ 12, value * 2 ^ 6, value
end

-- The bytes of as many whole groups as the digits have.
local function decodeGroups(digits)
    local first, second, third, fourth, byte = FIRST, SECOND, THIRD, FOURTH, string.byte
    local groups, count = {}, math.floor(#digits / 4)
    local at = 1
    -- Two groups are taken at a time, so an odd one needs another after it.
    digits = digits .. "AAAA"
    for index = 1, count, 2 do
        local a, b, c, d, e, f, g, h = byte(digits, at, at + 7)
        groups[index] = first[a] + second[b] + third[c] + fourth[d]
        groups[index + 1] = first[e] + second[f] + third[g] + fourth[h]
        at = at + 8
    end
    return string.pack(">" .. ("I3"):rep(count), table.unpack(groups, 1, count))
end

---@param text string
---@return string? bytes nil if the text is not base64
function base64.decode(text)
    local pieces, rest, padded = {}, "", false
    if text:find("-----", 1, true) then
        text = text:gsub("%-%-%-%-%-[%u ]+%-%-%-%-%-", "")
    end
    for start = 1, #text + DIGITS_BETWEEN_PAUSES, DIGITS_BETWEEN_PAUSES do
        local part = text:sub(start, start + DIGITS_BETWEEN_PAUSES - 1)
        local digits, padding = part:match(DIGITS_AND_PADDING)
        if not digits then
            digits, padding = part:gsub("%s+", ""):match(DIGITS_AND_PADDING)
        end
        if not digits or padded and digits ~= "" then
            return nil
        end
        padded = padded or padding ~= ""
        digits = rest .. digits
        -- The last round decodes what is left over, filled up with zeros.
        local filler = start > #text and -#digits % 4 or 0
        if filler == 3 then
            return nil
        end
        digits = digits .. ("A"):rep(filler)
        rest = digits:sub(#digits - #digits % 4 + 1)
        pieces[#pieces + 1] = decodeGroups(digits):sub(1, -1 - filler)
        task.pause()
    end
    return table.concat(pieces)
end

return base64
