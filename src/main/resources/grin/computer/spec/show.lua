-- Formats Lua values for the failure messages of specs. Large values are cut short, so a message stays readable.

local MAX_DEPTH, MAX_ENTRIES, MAX_TEXT = 4, 30, 2000

local format, concat, sort = string.format, table.concat, table.sort
local next, rawget, rawlen, tostring, type = next, rawget, rawlen, tostring, type

local show = {}

local function quote(text)
    local quoted = format("%q", text:sub(1, MAX_TEXT)):gsub("\\\n", "\\n")
    return #text > MAX_TEXT and format("%s... (%d bytes)", quoted, #text) or quoted
end

---A key as it is written after a table: `.name` or `[1]`.
---@param key any
---@return string
function show.index(key)
    return type(key) == "string" and key:find("^[%a_][%w_]*$") and "." .. key or "[" .. show.value(key, 1) .. "]"
end

---A value as Lua would spell it, cut short where it is large.
---@param value any
---@param depth? number how many levels of tables to open
---@return string
function show.value(value, depth)
    if type(value) == "string" then return quote(value) end
    if type(value) ~= "table" then return tostring(value) end
    if next(value) == nil then return "{}" end
    depth = depth or MAX_DEPTH
    if depth == 0 then return "{...}" end

    local length, parts, named = rawlen(value), {}, {}
    for i = 1, length do
        if i > MAX_ENTRIES then break end
        parts[i] = show.value(rawget(value, i), depth - 1)
    end
    local count = length
    for key, item in next, value do
        if type(key) ~= "number" or key < 1 or key > length or key % 1 ~= 0 then
            count = count + 1
            if count <= MAX_ENTRIES then
                named[#named + 1] = show.index(key):gsub("^%.", "") .. " = " .. show.value(item, depth - 1)
            end
        end
    end
    sort(named)
    for i = 1, #named do parts[#parts + 1] = named[i] end
    if count > MAX_ENTRIES then parts[#parts + 1] = format("... (%d entries)", count) end
    return "{ " .. concat(parts, ", ") .. " }"
end

return show
