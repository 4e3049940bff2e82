-- Starts programs for both `os.run` and the shell. It prepares a program's environment, runs it in its own coroutine,
-- and prints its error.
local program = {}

local function refuseGlobal(_, name)
    error("Attempt to create global " .. tostring(name), 2)
end

---@param env table
---@return table env which now falls back on the globals
function program.inheritGlobals(env)
    return setmetatable(env, { __index = _G, __newindex = settings.get("bios.strict_globals") and refuseGlobal or nil })
end

---Prints why a program failed, unless it left no message.
---@param ok boolean
---@param problem any
---@return boolean ok
function program.report(ok, problem)
    if not ok and problem and problem ~= "" then printError(problem) end
    return ok
end

---Like `pcall`, but on a stack of its own, so that error levels and tracebacks end at the program.
---@param body function
---@return boolean ok, any ...
function program.call(body, ...)
    local thread = coroutine.create(body)
    local result = table.pack(coroutine.resume(thread, ...))
    while coroutine.status(thread) ~= "dead" do
        local filter = result[2]
        local event = table.pack(os.pullEventRaw(filter))
        if filter == nil or event[1] == filter or event[1] == "terminate" then
            result = table.pack(coroutine.resume(thread, table.unpack(event, 1, event.n)))
        end
    end
    return table.unpack(result, 1, result.n)
end

return program
