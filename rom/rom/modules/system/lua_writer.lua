-- Serialises a value as Lua source, for `textutils.serialize`. Metatables are ignored.
local import = debug.getregistry().romImport
local Guard, isName = import("system/table_guard"), import("system/lua_names").isName

local writer = {}

local spacious = { indent = "  ", newline = "\n", equals = " = ", open = "[ ", close = " ]" }
local tight = { indent = "", newline = "", equals = "=", open = "[", close = "]" }

local function scalar(value)
    local kind = type(value)
    if kind == "string" then return ("%q"):format(value) end
    if value ~= value then return "0/0" end
    if value == math.huge then return "1/0" end
    if value == -math.huge then return "-1/0" end
    if kind == "number" or kind == "boolean" or kind == "nil" then return tostring(value) end
    error("Cannot serialize type " .. kind, 0)
end

local function render(value, margin, style, guard)
    if type(value) ~= "table" then return scalar(value) end
    guard:enter(value)
    local inner, entries = margin .. style.indent, {}
    while rawget(value, #entries + 1) ~= nil do
        entries[#entries + 1] = render(rawget(value, #entries + 1), inner, style, guard)
    end
    local length = #entries
    for key, item in next, value do
        if type(key) ~= "number" or key < 1 or key > length or key % 1 ~= 0 then
            local label = isName(key) and key or style.open .. render(key, inner, style, guard) .. style.close
            entries[#entries + 1] = label .. style.equals .. render(item, inner, style, guard)
        end
    end
    guard:leave(value)
    if #entries == 0 then return "{}" end
    local lineStart = style.newline .. inner
    return "{" .. lineStart .. table.concat(entries, "," .. lineStart) .. "," .. style.newline .. margin .. "}"
end

---@param value any
---@param compact? boolean
---@param allowRepeats? boolean
---@return string
function writer.write(value, compact, allowRepeats)
    return render(value, "", compact and tight or spacious, Guard.new(allowRepeats))
end

return writer
