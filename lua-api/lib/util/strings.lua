-- Helpers for taking text apart, and for wording numbers and lists in messages as the Java core does.
local strings = {}

local MOST_ITEMS_LISTED = 12

---@param text string
---@param pattern string
---@return string[] matches all of them, in order
function strings.findAll(text, pattern)
    local matches = {}
    for match in text:gmatch(pattern) do
        matches[#matches + 1] = match
    end
    return matches
end

---@param text string
---@param prefix string plain text, not a pattern
---@return boolean
function strings.startsWith(text, prefix)
    return text:sub(1, #prefix) == prefix
end

---@param text string
---@return string text without the white space at its ends
function strings.trim(text)
    return text:match("^%s*(.-)%s*$")
end

---Turns UTF-8 into one line of the screen's characters, which are Latin-1. Any other letter becomes a question mark.
---@param text string
---@return string
function strings.oneLine(text)
    text = text:gsub("[\194-\244][\128-\191]+", function(letter)
        local ok, code = pcall(utf8.codepoint, letter)
        return ok and code >= 160 and code < 256 and string.char(code) or "?"
    end)
    return (text:gsub("[\t\r\n]+", " "):gsub("%c", "?"))
end

---@param path string
---@return string path with percent escapes for all that an address cannot hold, slashes apart
function strings.percentEncode(path)
    return (path:gsub("[^%w._~/-]", function(character)
        return ("%%%02X"):format(character:byte())
    end))
end

---@param text string part of an address
---@return string
function strings.percentDecode(text)
    return (text:gsub("%%(%x%x)", function(digits)
        return string.char(tonumber(digits, 16))
    end))
end

---@param number number
---@return string text such as "1,000,000"
function strings.withCommas(number)
    local reversed = ("%.0f"):format(number):reverse():gsub("%d%d%d", "%0,")
    return (reversed:reverse():gsub("^,", ""))
end

---A list for a message: the first few items, and how many more there are.
---@param items string[]
---@param most number? how many to list
---@return string
function strings.summarise(items, most)
    most = most or MOST_ITEMS_LISTED
    local text = table.concat(items, ", ", 1, math.min(#items, most))
    if #items > most then
        return text .. " and " .. (#items - most) .. " more"
    end
    return text
end

return strings
