-- The `json` library of Team-CC-Corp/Grin. Each `parse` function returns a value and the text after it.
-- Every boot loads this, so it leaves Grin's modules unloaded until it is used.
local loadModule = grin._load

local LONG_TEXT = 50000

---@param text string
---@return string
function removeWhite(text)
    return text:sub(text:find("[^%s,:]") or #text + 1)
end

---@param text string
---@return any value
---@return string? rest
function parseValue(text)
    if not text:find('^[%d"{[tfn-]') then
        return nil
    end
    -- Short texts never need to yield, and so are spared the cost of a coroutine.
    local read = loadModule("format.json").read
    local value, rest
    if #text < LONG_TEXT then
        value, rest = read(text, { partial = true })
    else
        value, rest = loadModule("task").run(read, text, { partial = true })
    end
    return value, removeWhite(text:sub(rest))
end

parseArray, parseBoolean, parseNull = parseValue, parseValue, parseValue
parseNumber, parseObject, parseString = parseValue, parseValue, parseValue

---@param text string
---@return string key
---@return any value
---@return string? rest
function parseMember(text)
    local key, rest = parseValue(text)
    return key, parseValue(rest or "")
end

---@param text string
---@return any
function decode(text)
    return (parseValue(removeWhite(loadModule("format.json").text(text))))
end

---@param path string
---@return any
function decodeFromFile(path)
    return decode(loadModule("util.disk").read(path) or error(path .. ": No such file", 2))
end

---@param value any
---@return string
function encode(value)
    return loadModule("format.json").encode(value)
end

---@param value any
---@return string
function encodePretty(value)
    return loadModule("format.json").encode(value, "\t")
end
