-- Highlights Lua syntax for the editor. It colours one line at a time.
local keywords = debug.getregistry().romImport("system/lua_names").keywords

local highlight = {}

local PLAIN, KEYWORD, COMMENT, STRING = "0", "4", "d", "e"

local function endOfString(line, start)
    local quote, position = line:sub(start, start), start + 1
    while position < #line and line:sub(position, position) ~= quote do
        position = position + (line:sub(position, position) == "\\" and 2 or 1)
    end
    return math.min(position, #line)
end

local function endOfBrackets(line, start)
    local level = line:match("^%[(=*)%[", start)
    return level and (select(2, line:find("]" .. level .. "]", start, true)) or #line)
end

---@return integer last, string digit
local function token(line, start)
    if line:find("^%-%-", start) then return endOfBrackets(line, start + 2) or #line, COMMENT end
    if line:find("^[\"']", start) then return endOfString(line, start), STRING end
    local last = endOfBrackets(line, start)
    if last then return last, STRING end
    local word = line:match("^[%w_]+", start) or line:match("^ +", start) or "."
    return start + #word - 1, (keywords[word] or word == "goto") and KEYWORD or PLAIN
end

---@param line string
---@return string digits a text colour for each character
function highlight.line(line)
    local digits, position = {}, 1
    while position <= #line do
        local last, digit = token(line, position)
        digits[#digits + 1], position = digit:rep(last - position + 1), last + 1
    end
    return table.concat(digits)
end

return highlight
