-- Decodes base64 as tools write it: wrapped or not, with or without padding and certutil's header lines.
local task = require("task")

local base64 = {}

-- For each place in a group of four, what a digit adds to the byte on its left and to the byte on its right.
local FIRST, SECOND_LEFT, SECOND_RIGHT, THIRD_LEFT, THIRD_RIGHT, FOURTH = {}, {}, {}, {}, {}, {}
for position, digit in ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):gmatch("()(.)") do
    local code, value = digit:byte(), position - 1
    FIRST[code], FOURTH[code] = value * 4, value
    SECOND_LEFT[code], SECOND_RIGHT[code] = math.floor(value / 16), value % 16 * 16
    THIRD_LEFT[code], THIRD_RIGHT[code] = math.floor(value / 4), value % 4 * 64
end

---@param text string
---@return string? bytes nil if the text is not base64
function base64.decode(text)
    local byte, char = string.byte, string.char
    local pieces, rest, padded = {}, "", false
    if text:find("-----", 1, true) then
        text = text:gsub("%-%-%-%-%-[%u ]+%-%-%-%-%-", "")
    end
    for start = 1, #text + 8192, 8192 do
        local digits, padding = text:sub(start, start + 8191):gsub("%s+", ""):match("^([A-Za-z0-9+/]*)(=*)$")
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
        local groups, count = {}, 0
        for at = 1, #digits - 3, 4 do
            local a, b, c, d = byte(digits, at, at + 3)
            count = count + 1
            groups[count] = char(FIRST[a] + SECOND_LEFT[b], SECOND_RIGHT[b] + THIRD_LEFT[c], THIRD_RIGHT[c] + FOURTH[d])
        end
        rest = digits:sub(count * 4 + 1)
        pieces[#pieces + 1] = table.concat(groups):sub(1, -1 - filler)
        task.pause()
    end
    return table.concat(pieces)
end

return base64
