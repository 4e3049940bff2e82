-- Reads JSON as people save it (any byte-order mark, comments, trailing commas), and writes it with sorted keys.
local errors = require("errors")
local limits = require("model.limits")
local tables = require("util.tables")
local task = require("task")

local json = {}

local find, sub, byte = string.find, string.sub, string.byte

-- The reader compares character codes, which is far quicker than making a string of each character.
local SPACE = 32
local QUOTE = 34
local COMMA = 44
local SLASH = 47
local COLON = 58
local OPEN_LIST = 91
local BACKSLASH = 92
local CLOSE_LIST = 93
local OPEN_OBJECT = 123
local CLOSE_OBJECT = 125
local NO_BREAK_SPACE_START = 194

local HIGH_SURROGATES = 0xd800
local LOW_SURROGATES = 0xdc00
local END_OF_SURROGATES = 0xe000
local BYTE_ORDER_MARK = "\239\187\191"

---The metatable of a table that is written as an object even when it is empty.
json.OBJECT = {}

local UNESCAPED = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local ESCAPED = { ['"'] = '\\"', ["\\"] = "\\\\" }
for letter, character in pairs(UNESCAPED) do
    ESCAPED[character] = "\\" .. letter
end

-- Turns UTF-16 units into UTF-8 one at a time. A high surrogate waits for its partner.
local waitingSurrogate
local function fromUnit(unit)
    local high = waitingSurrogate
    waitingSurrogate = nil
    if unit >= HIGH_SURROGATES and unit < LOW_SURROGATES then
        waitingSurrogate = unit
        return ""
    elseif high and unit >= LOW_SURROGATES and unit < END_OF_SURROGATES then
        return utf8.char(0x10000 + (high - HIGH_SURROGATES) * 1024 + unit - LOW_SURROGATES)
    end
    return utf8.char(unit)
end

local function unescape(letter, digits)
    if letter == "u" and #digits == 4 then
        return fromUnit(tonumber(digits, 16))
    end
    return (UNESCAPED[letter] or letter) .. digits
end

---Text as UTF-8 without a byte-order mark, given as that or as UTF-16.
---@param text string
---@return string
function json.text(text)
    local first, second = byte(text, 1, 2)
    -- Without a mark, UTF-16 shows in the zero byte of its first character.
    local little = (first == 0xff and second == 0xfe) or (first ~= 0 and second == 0)
    local big = (first == 0xfe and second == 0xff) or (first == 0 and second ~= 0)
    if little or big then
        local parts = {}
        for at = 1, #text - 1, 2 do
            parts[#parts + 1] = fromUnit((string.unpack(little and "<I2" or ">I2", text, at)))
            task.pause()
        end
        text = table.concat(parts)
    end
    while sub(text, 1, #BYTE_ORDER_MARK) == BYTE_ORDER_MARK do
        text = sub(text, #BYTE_ORDER_MARK + 1)
    end
    return text
end

---@class JsonReading
---@field skip string? a key whose text is left empty rather than decoded
---@field mayBeEmpty boolean? no value at all is an empty table
---@field partial boolean? whether something may follow the value
---@field numbersAsText boolean? keep numbers as they are written, since `"version": 1.10` is not 1.1

---Reads the value at the start of a text. Null becomes nil. Raises an error with the line and column.
---@param text string
---@param how JsonReading?
---@return any value
---@return number next the position after the value
function json.read(text, how)
    how = how or {}
    local at = 1
    local maxDepth = limits.get("jsonDepth")
    local skippedKey = how.skip

    local function expected(what)
        local before, lines = sub(text, 1, at - 1):gsub("\n", "\n")
        local column = find(before:reverse() .. "\n", "\n")
        errors.raise(errors.INVALID_INPUT, "line %d, column %d: expected %s", lines + 1, column, what)
    end

    -- Moves to the next character that matters, and returns its code.
    local function peek()
        local code = byte(text, at)
        while code and (code <= SPACE or code == SLASH or code == NO_BREAK_SPACE_START) do
            -- Pasted text has no-break spaces, and DOS ends a file with a Ctrl-Z.
            local after
            if code <= SPACE then
                after = text:match("^[%c ]+()", at)
            elseif code == SLASH then
                after = text:match("^//[^\r\n]*()", at) or text:match("^/%*.-%*/()", at)
            else
                after = text:match("^.\160()", at)
            end
            if not after then
                expected("a value")
            end
            at = after
            code = byte(text, at)
        end
        return code
    end

    local function readString(skip)
        ---@type integer?
        local close = at
        -- A quote ends the text if an even number of backslashes stands before it.
        repeat
            close = find(text, '"', close + 1, true)
            if not close then
                expected("this text to end")
            end
            local before = close - 1
            while byte(text, before) == BACKSLASH do
                before = before - 1
            end
        until (close - before) % 2 == 1
        local raw = skip and "" or sub(text, at + 1, close - 1)
        if find(raw, "\n", 1, true) then
            expected("this text to end")
        end
        at = close + 1
        if find(raw, "\\", 1, true) then
            return (raw:gsub("\\(.)(%x?%x?%x?%x?)", unescape))
        end
        return raw
    end

    -- Reads a number, true, false or null.
    local function readWord()
        local word = text:match("^[%w.+-]*", at)
        local number = find(word, "^%-?%d[%d.eE+-]*$") and tonumber(word)
        if not (number or word == "true" or word == "false" or word == "null") then
            expected("a value")
        end
        at = at + #word
        if number then
            return how.numbersAsText and word or number
        elseif word == "null" then
            return nil
        end
        return word == "true"
    end

    local function readValue(depth, skip)
        local code = peek()
        if code == QUOTE then
            return readString(skip)
        elseif code ~= OPEN_LIST and code ~= OPEN_OBJECT then
            return readWord()
        elseif depth >= maxDepth then
            limits.check("jsonDepth", depth + 1)
        end
        task.pause()
        local isObject = code == OPEN_OBJECT
        local close = isObject and CLOSE_OBJECT or CLOSE_LIST
        local result = {}
        local count = 0
        at = at + 1
        while peek() ~= close do
            count = count + 1
            ---@type integer|string
            local key = count
            if isObject then
                if byte(text, at) ~= QUOTE then
                    expected("a name in quotes")
                end
                key = readString()
                if peek() ~= COLON then
                    expected("':'")
                end
                at = at + 1
            end
            result[key] = readValue(depth + 1, key == skippedKey)
            local after = peek()
            if after == COMMA then
                at = at + 1
            elseif after ~= close then
                expected(("',' or '%c'"):format(close))
            end
        end
        at = at + 1
        if isObject and count == 0 then
            setmetatable(result, json.OBJECT)
        end
        return result
    end

    if how.mayBeEmpty and not peek() then
        return {}, at
    end
    local value = readValue(0)
    if not how.partial and peek() then
        expected("the end of the file")
    end
    return value, at
end

---Reads a whole file's worth of JSON, which must be an object or a list. An empty file is an empty one.
---@param text string
---@param name string what errors call it
---@param how JsonReading?
---@return table
function json.decode(text, name, how)
    local value = errors.about(name, json.read, json.text(text), tables.merge(how, { mayBeEmpty = true }))
    if type(value) ~= "table" then
        errors.raise(errors.INVALID_INPUT, "%s: expected a JSON object", name)
    end
    return value
end

local function escape(character)
    return ESCAPED[character] or ("\\u%04x"):format(byte(character))
end

local function encode(value, indent, margin, parents)
    local kind = type(value)
    if kind == "string" then
        return '"' .. value:gsub('[%z\1-\31"\\]', escape) .. '"'
    elseif kind == "boolean" or (kind == "number" and math.abs(value) < math.huge) then
        return tostring(value)
    elseif kind ~= "table" then
        errors.raise(errors.INVALID_INPUT, "JSON cannot hold %s", tostring(value))
    elseif parents[value] then
        errors.raise(errors.INVALID_INPUT, "JSON cannot hold a table that holds itself")
    end
    parents[value] = true
    task.pause()
    local parts = {}
    local inner = margin .. (indent or "")
    local isList = getmetatable(value) ~= json.OBJECT
    for key in pairs(value) do
        isList = isList and type(key) == "number" and key <= #value
    end
    for index, key in ipairs(tables.keys(value)) do
        local label = ""
        if not isList then
            assert(type(key) == "string", "JSON object keys must be strings")
            label = encode(key) .. (indent and ": " or ":")
        end
        parts[index] = inner .. label .. encode(value[key], indent, inner, parents)
    end
    parents[value] = nil
    local body = table.concat(parts, ",")
    if #parts > 0 then
        body = body .. margin
    end
    if isList then
        return "[" .. body .. "]"
    end
    return "{" .. body .. "}"
end

---@param value any
---@param indent string? what to indent by; without it, the result is one line
---@return string
function json.encode(value, indent)
    return encode(value, indent, indent and "\n" or "", {})
end

---@param a any
---@param b any
---@return boolean whether the two would be written alike
function json.same(a, b)
    return json.encode(a) == json.encode(b)
end

return json
