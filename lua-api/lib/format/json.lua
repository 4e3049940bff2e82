-- Reads JSON as people save it (any byte-order mark, comments, trailing commas), and writes it with sorted keys.
local errors = require("errors")
local limits = require("model.limits")
local tables = require("util.tables")
local task = require("task")

local json = {}

local find, sub, byte = string.find, string.sub, string.byte

---The metatable of a table that is written as an object even when it is empty.
json.OBJECT = {}

local UNESCAPED = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local ESCAPED = { ['"'] = '\\"', ["\\"] = "\\\\" }
for letter, character in pairs(UNESCAPED) do
    ESCAPED[character] = "\\" .. letter
end

-- Turns UTF-16 units into UTF-8 one at a time. A high surrogate waits for its partner.
local surrogate
local function fromUnit(unit)
    local high = surrogate
    surrogate = unit >= 0xd800 and unit < 0xdc00 and unit
    if high and unit >= 0xdc00 and unit < 0xe000 then
        unit = (high - 0xd800) * 1024 + unit + 0x2400
    end
    return surrogate and "" or utf8.char(unit)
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
    local little = first == 255 and second == 254 or first ~= 0 and second == 0
    if little or first == 254 and second == 255 or first == 0 and second ~= 0 then
        local parts = {}
        for at = 1, #text - 1, 2 do
            parts[#parts + 1] = fromUnit((string.unpack(little and "<I2" or ">I2", text, at)))
            task.pause()
        end
        text = table.concat(parts)
    end
    while sub(text, 1, 3) == "\239\187\191" do
        text = sub(text, 4)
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
    local at, maxDepth, unwanted = 1, limits.get("jsonDepth"), how.skip

    local function expected(what)
        local before, lines = sub(text, 1, at - 1):gsub("\n", "\n")
        local column = find(before:reverse() .. "\n", "\n")
        errors.raise(errors.INVALID_INPUT, "line %d, column %d: expected %s", lines + 1, column, what)
    end

    -- Moves to the next character that matters, and returns its code.
    local function peek()
        local code = byte(text, at)
        while code and (code <= 32 or code == 47 or code == 194) do
            -- Pasted text has no-break spaces, and DOS ends a file with a Ctrl-Z.
            local _, last = find(text, code <= 32 and "^[%c ]+" or code == 47 and "^//[^\r\n]*" or "^.\160", at)
            last = last or select(2, find(text, "^/%*.-%*/", at)) or expected("a value")
            at = last + 1
            code = byte(text, at)
        end
        return code
    end

    local function readString(skip)
        local close = at
        repeat
            close = find(text, '"', close + 1, true) or expected("this text to end")
            local before = close - 1
            while byte(text, before) == 92 do
                before = before - 1
            end
        until (close - before) % 2 == 1
        local raw = skip and "" or sub(text, at + 1, close - 1)
        if find(raw, "\n", 1, true) then
            expected("this text to end")
        end
        at = close + 1
        return find(raw, "\\", 1, true) and raw:gsub("\\(.)(%x?%x?%x?%x?)", unescape) or raw
    end

    local function readValue(depth, skip)
        local code = peek()
        if code == 34 then
            return readString(skip)
        elseif code ~= 91 and code ~= 123 then
            local word = text:match("^[%w.+-]*", at)
            local number = find(word, "^%-?%d[%d.eE+-]*$") and tonumber(word)
            if not (number or word == "true" or word == "false" or word == "null") then
                expected("a value")
            end
            at = at + #word
            if word == "null" then
                return nil
            end
            return number and (how.numbersAsText and word or number) or word == "true"
        end

        if depth >= maxDepth then
            limits.check("jsonDepth", depth + 1)
        end
        task.pause()
        local result, count, close = {}, 0, code + 2
        at = at + 1
        while peek() ~= close do
            count = count + 1
            local key = count
            if code == 123 then
                key = byte(text, at) == 34 and readString() or expected("a name in quotes")
                at = peek() == 58 and at + 1 or expected("':'")
            end
            result[key] = readValue(depth + 1, key == unwanted)
            local after = peek()
            at = after == 44 and at + 1 or after == close and at or expected(("',' or '%c'"):format(close))
        end
        at = at + 1
        return code == 123 and count == 0 and setmetatable(result, json.OBJECT) or result
    end

    local value = how.mayBeEmpty and not peek() and {} or readValue(0)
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
    return type(value) == "table" and value or errors.raise(errors.INVALID_INPUT, "%s: expected a JSON object", name)
end

local function escape(character)
    return ESCAPED[character] or ("\\u%04x"):format(byte(character))
end

local function encode(value, indent, margin, parents)
    local kind = type(value)
    if kind == "string" then
        return '"' .. value:gsub('[%z\1-\31"\\]', escape) .. '"'
    elseif kind == "boolean" or kind == "number" and value - value == 0 then
        return tostring(value)
    elseif kind ~= "table" or parents[value] then
        errors.raise(errors.INVALID_INPUT, "JSON cannot hold %s", parents[value] and "a table that holds itself" or tostring(value))
    end
    parents[value] = true
    task.pause()
    local parts, inner = {}, margin .. (indent or "")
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
    return (isList and "[" or "{") .. table.concat(parts, ",") .. (parts[1] and margin or "") .. (isList and "]" or "}")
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
