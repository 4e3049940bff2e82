-- Finds the shells of the other multishell tabs, each of which has a path of its own. CraftOS keeps no list of them, so
-- they are looked for among the local variables of the threads in which shells were started.
local openShells = {}

local threads = setmetatable({}, { __mode = "k" })

---@param chunk function the ROM's shell, as it was loaded
---@return function chunk that does the same, and is found by `openShells.list` while it runs
function openShells.watch(chunk)
    return function(...)
        threads[coroutine.running()] = true
        return chunk(...)
    end
end

local function addShellsIn(thread, level, shells)
    for index = 1, math.huge do
        local name, value = debug.getlocal(thread, level, index)
        if not name then
            return
        elseif type(value) == "table" and rawget(value, "setPath") and rawget(value, "resolveProgram") then
            shells[value] = true
        end
    end
end

---@return table<table, true> shells
function openShells.list()
    local shells = {}
    for thread in pairs(threads) do
        local level = 1
        while coroutine.status(thread) ~= "dead" and debug.getinfo(thread, level, "f") do
            addShellsIn(thread, level, shells)
            level = level + 1
        end
    end
    return shells
end

return openShells
