-- Checks the types and ranges of arguments and table fields. A failed check raises the same error as the game's own
-- functions do.
local checks = {}

local select, type = select, type

local function isOneOf(actual, ...)
    for i = 1, select("#", ...) do
        if select(i, ...) == actual then return true end
    end
    return false
end

local function mismatch(value, ...)
    local wanted = {}
    for _, name in ipairs { ... } do
        if name ~= "nil" then wanted[#wanted + 1] = name end
    end
    local last = table.remove(wanted) or "nil"
    local actual = type(value)
    local meta = (actual == "table" or actual == "userdata") and debug.getmetatable(value)
    if meta and type(rawget(meta, "__name")) == "string" then actual = meta.__name end
    return "(" .. (#wanted > 0 and table.concat(wanted, ", ") .. " or " or "") .. last .. " expected, got " .. actual
        .. ")"
end

---Raises an error unless an argument has one of the given types. The error points at the code that passed it.
---@generic T
---@param index integer
---@param value T
---@param ... string type names
---@return T value
function checks.expect(index, value, ...)
    local actual, first, second = type(value), ...
    if actual == first or actual == second or isOneOf(actual, ...) then return value end
    local checked = debug.getinfo(2, "nS")
    local name = checked and checked.what ~= "C" and checked.name
    local where = name and name ~= "" and " to '" .. name .. "' " or " "
    error("bad argument #" .. tostring(index) .. where .. mismatch(value, ...), 3)
end

---@param owner table
---@param key string
---@param ... string type names
---@return any value
function checks.field(owner, key, ...)
    local value = checks.expect(1, owner, "table")[checks.expect(2, key, "string")]
    if isOneOf(type(value), ...) then return value end
    if value == nil then error("field '" .. key .. "' missing from table", 3) end
    error("bad field '" .. key .. "' " .. mismatch(value, ...), 3)
end

---@param number number
---@param least? number
---@param most? number
---@return number number
function checks.range(number, least, most)
    checks.expect(1, number, "number")
    least = checks.expect(2, least, "number", "nil") or -math.huge
    most = checks.expect(3, most, "number", "nil") or math.huge
    if least > most then error("min must be less than or equal to max", 2) end
    if number >= least and number <= most then return number end
    error(("number outside of range (expected %s to be within %s and %s)"):format(number, least, most), 3)
end

return setmetatable(checks, { __call = function(_, ...) return checks.expect(...) end })
