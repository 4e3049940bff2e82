-- Records the calls of the functions that specs set with `stub`, so that expectations can ask about them.

local pack, setmetatable = table.pack, setmetatable

local spies = {}

---@class Spy
---@field original function what the spec passed to `stub`
---@field recorder function calls the original, and notes the arguments
---@field calls table[] the packed arguments of each call

---The spies, each under its recorder and under its handle.
---@type table<any, Spy>
local known = setmetatable({}, { __mode = "k" })

---@param original function
---@param revert fun() undoes the stub
---@return function recorder to put in the function's place
---@return table handle for the spec, which can call it, call its method `revert`, or read the calls in `arguments`
function spies.watch(original, revert)
    local calls = {}
    local function recorder(...)
        calls[#calls + 1] = pack(...)
        return original(...)
    end
    local handle = { revert = revert, arguments = calls }
    setmetatable(handle, { __call = function(_, ...) return recorder(...) end })
    local spy = { original = original, recorder = recorder, calls = calls }
    known[recorder], known[handle] = spy, spy
    return recorder, handle
end

---@param value any
---@return table[]? calls nil unless the value is a recorder or a handle
function spies.callsOf(value)
    return known[value] and known[value].calls
end

---@param handle table
---@return function recorder
function spies.functionOf(handle)
    return known[handle].recorder
end

---@param value any
---@return any original the function that a recorder or a handle stands for; any other value as it is
function spies.unwrap(value)
    while known[value] do value = known[value].original end
    return value
end

return spies
