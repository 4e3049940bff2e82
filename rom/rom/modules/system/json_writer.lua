-- Serialises a value as JSON in ASCII, for `textutils.serializeJSON`. A table with any string key becomes an object,
-- and its other keys are left out.
local Guard = debug.getregistry().romImport("system/table_guard")

local writer = {}

local shortEscapes = {
    ['"'] = '\\"', ["\\"] = "\\\\", ["\b"] = "\\b", ["\f"] = "\\f", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t",
}

local function escapePoint(point)
    if point <= 0xffff then return ("\\u%04X"):format(point) end
    point = point - 0x10000
    return ("\\u%04X\\u%04X"):format(0xd800 + math.floor(point / 0x400), 0xdc00 + point % 0x400)
end

local function escapeByte(character)
    return shortEscapes[character] or escapePoint(character:byte())
end

local function escapeUtf8(run)
    local escapes = {}
    for _, point in utf8.codes(run) do escapes[#escapes + 1] = escapePoint(point) end
    return table.concat(escapes)
end

local function quote(text, unicode)
    text = text:gsub('[\0-\31"\\\127]', escapeByte)
    if unicode then text = text:gsub("[\128-\255]+", escapeUtf8) else text = text:gsub("[\128-\255]", escapeByte) end
    return '"' .. text .. '"'
end

local render

local function renderTable(value, options, guard)
    if next(value) == nil then return "{}" end
    local entries, length = {}, 0
    for key, item in pairs(value) do
        if type(key) == "string" then
            local label = options.bareKeys and key or quote(key, options.unicode)
            entries[#entries + 1] = label .. ":" .. render(item, options, guard)
        elseif type(key) == "number" and key > length then
            length = key
        end
    end
    if #entries > 0 or length == 0 then return "{" .. table.concat(entries, ",") .. "}" end
    for i = 1, length do entries[i] = value[i] == nil and "null" or render(value[i], options, guard) end
    return "[" .. table.concat(entries, ",") .. "]"
end

function render(value, options, guard)
    local kind = type(value)
    if kind == "string" then return quote(value, options.unicode) end
    if kind == "number" or kind == "boolean" then return tostring(value) end
    if kind ~= "table" then error("Cannot serialize type " .. kind, 0) end
    if options.literals[value] then return options.literals[value] end
    guard:enter(value)
    local text = renderTable(value, options, guard)
    guard:leave(value)
    return text
end

---@param value any
---@param options { bareKeys?: boolean, unicode?: boolean, repetitions?: boolean, literals: table<table, string> }
---@return string
function writer.write(value, options)
    return render(value, options, Guard.new(options.repetitions))
end

return writer
