-- Decodes base64 as tools write it: wrapped or not, with or without padding and certutil's header lines.
local task = require("task")

local base64 = {}

local VALUES = {}
for position, digit in ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):gmatch("()(.)") do
    VALUES[digit:byte()] = position - 1
end

---@param text string
---@return string? bytes nil if the text is not base64
function base64.decode(text)
    local byte, char, values = string.byte, string.char, VALUES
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
            b, c = values[b], values[c]
            local lowB, lowC = b % 16, c % 4
            count = count + 1
            groups[count] = char(values[a] * 4 + (b - lowB) / 16, lowB * 16 + (c - lowC) / 4, lowC * 64 + values[d])
        end
        rest = digits:sub(count * 4 + 1)
        pieces[#pieces + 1] = table.concat(groups):sub(1, -1 - filler)
        task.pause()
    end
    return table.concat(pieces)
end

return base64
