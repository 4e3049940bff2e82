-- The `json` library of Team-CC-Corp/Grin. Each `parse` function returns a value and the text after it.
local disk = grin._load("util.disk")
local json = grin._load("format.json")
local task = grin._load("task")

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
    local value, rest
    if #text < LONG_TEXT then
        value, rest = json.read(text, { partial = true })
    else
        value, rest = task.run(json.read, text, { partial = true })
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
    return key, parseValue(rest)
end

---@param text string
---@return any
function decode(text)
    return (parseValue(removeWhite(json.text(text))))
end

---@param path string
---@return any
function decodeFromFile(path)
    return decode(disk.read(path) or error(path .. ": No such file", 2))
end

---@param value any
---@return string
function encode(value)
    return json.encode(value)
end

---@param value any
---@return string
function encodePretty(value)
    return json.encode(value, "\t")
end
