-- Parses JSON, or Minecraft's looser NBT notation, for `textutils.unserializeJSON`. Each parsing function takes a
-- position, and returns a value and the position after it.
local reader = {}

local find, match, sub = string.find, string.match, string.sub

local Malformed = {}

local function fail(position, message)
    error(setmetatable({ message = "Malformed JSON at position " .. position .. ": " .. message .. "." }, Malformed))
end

local function quoted(text)
    return ("%q"):format(text)
end

local function unexpected(text, position, wanted)
    local found = sub(text, position, position)
    fail(position, "Unexpected " .. (found == "" and "end of input" or quoted(found)) .. ", expected " .. wanted)
end

---@return string character the next one that is not blank, or "" at the end
---@return integer position
local function peek(text, position)
    local at, character = match(text, "^[ \t\r\n]*()(.?)", position)
    return character, at
end

local escapes = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["/"] = "/", ["\\"] = "\\" }

local function readEscape(text, position, quote)
    local letter = sub(text, position + 1, position + 1)
    if letter == "" then fail(position, "Unexpected end of input, expected escape sequence") end
    if letter ~= "u" then
        local character = escapes[letter] or letter == quote and quote
        return character or fail(position + 1, "Unknown escape character " .. quoted(letter)), position + 2
    end
    local digits = sub(text, position + 2, position + 5)
    if not find(digits, "^%x%x%x%x") then fail(position, "Malformed unicode escape " .. quoted(digits)) end
    return utf8.char(tonumber(digits, 16)), position + 6
end

local stops = { ['"'] = '[\0-\31\\"]', ["'"] = "[\0-\31\\']" }

local function readString(text, position, quote)
    local pieces
    position = position + 1
    while true do
        local stop = find(text, stops[quote], position) or unexpected(text, #text + 1, "'\"'")
        local piece, character = sub(text, position, stop - 1), sub(text, stop, stop)
        if character == quote then return pieces and table.concat(pieces) .. piece or piece, stop + 1 end
        if character ~= "\\" then fail(stop + 1, "Unescaped whitespace " .. quoted(character)) end
        pieces = pieces or {}
        pieces[#pieces + 1] = piece
        pieces[#pieces + 1], position = readEscape(text, stop, quote)
    end
end

local function readNumber(text, position, options)
    local digits = match(text, "^%-?%d+%.?%d*[eE]?[+-]?%d*", position)
    local number = digits and tonumber(digits)
    if not number then fail(position, "Malformed number " .. (digits and quoted(digits) or "nil")) end
    position = position + #digits
    if options.nbt and find(text, "^[bBdDfFlLsS]", position) then position = position + 1 end
    return number, position
end

local readValue

local function readKey(text, position, options)
    local first, at = peek(text, position)
    if first == '"' or options.nbt and first == "'" then return readString(text, at, first) end
    local bare = options.nbt and match(text, "^[%w_.+-]+", at) or unexpected(text, at, "object key")
    return bare, at + #bare
end

local function readObject(text, position, options)
    local object = {}
    local character, at = peek(text, position + 1)
    if character == "" then unexpected(text, at, "'}'") end
    if character == "}" then return object, at + 1 end
    while true do
        local key, after = readKey(text, at, options)
        character, at = peek(text, after)
        if character ~= ":" then unexpected(text, at, "':'") end
        object[key], after = readValue(text, at + 1, options)
        character, at = peek(text, after)
        if character == "}" then return object, at + 1 end
        if character ~= "," then unexpected(text, at, "',' or '}'") end
        at = at + 1
    end
end

local function readArray(text, position, options)
    local array, length = {}, 0
    local character, at = peek(text, options.nbt and match(text, "^%[%s*[BIL];()", position) or position + 1)
    if character == "" then unexpected(text, at, "']'") end
    if character == "]" then return options.emptyArray or array, at + 1 end
    while true do
        length = length + 1
        array[length], at = readValue(text, at, options)
        character, at = peek(text, at)
        if character == "]" then return array, at + 1 end
        if character ~= "," then unexpected(text, at, "',' or ']'") end
        at = at + 1
    end
end

function readValue(text, position, options)
    local first, at = peek(text, position)
    if first == '"' or options.nbt and first == "'" then return readString(text, at, first) end
    if first == "{" then return readObject(text, at, options) end
    if first == "[" then return readArray(text, at, options) end
    if find(first, "[%d-]") then return readNumber(text, at, options) end
    if sub(text, at, at + 3) == "true" then return true, at + 4 end
    if sub(text, at, at + 4) == "false" then return false, at + 5 end
    if sub(text, at, at + 3) == "null" then return options.null, at + 4 end
    fail(at, first == "" and "Unexpected end of input" or "Unexpected character " .. quoted(first))
end

local function readDocument(text, options)
    local value, after = readValue(text, 1, options)
    local extra, at = peek(text, after)
    if extra ~= "" then fail(at, "Unexpected trailing character " .. quoted(extra)) end
    return value
end

---@param text string
---@param options { nbt?: boolean, null?: table, emptyArray?: table } the last two stand for `null` and `[]`
---@return any value, string? problem
function reader.read(text, options)
    local ok, result = pcall(readDocument, text, options)
    if ok then return result end
    if getmetatable(result) ~= Malformed then error(result, 0) end
    ---@cast result {message: string}
    return nil, result.message
end

return reader
