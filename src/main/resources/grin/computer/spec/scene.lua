-- Completes the `scene` table of specs. The host supplies the functions that build and inspect the scene and that send
-- input, none of which yields. This file adds those that wait, or that run a program beside the test.

local scene = debug.getregistry().scene
local expect = require("cc.expect").expect

-- These globals are captured now, because a test may stub any of them.
local clock, startTimer, yield = os.clock, os.startTimer, coroutine.yield
local waitForAny = parallel.waitForAny

local DEFAULT_SECONDS = 5

local hostComputer, hostMonitor, hostAdd, setScripted = scene.computer, scene.monitor, scene.add, scene.setScripted
scene.setScripted = nil

local scriptDepth = 0

-- While `body` runs, a program that waits for keys is not stopped for lack of input, since the test may yet send some.
local function scripted(body, ...)
    scriptDepth = scriptDepth + 1
    setScripted(true)
    local ok, result = pcall(body, ...)
    scriptDepth = scriptDepth - 1
    setScripted(scriptDepth > 0)
    if not ok then error(result, 0) end
    return result
end

local function poll(condition, seconds)
    local deadline = clock() + seconds
    local result = condition()
    while not result and clock() < deadline do
        local timer = startTimer(0)
        repeat until select(2, yield("timer")) == timer
        result = condition()
    end
    return result
end

---Lets the scene run until a function returns a true value, and fails the test if that takes too long.
---@generic T
---@param condition fun(): T
---@param seconds? number on the computers' clock
---@return T
function scene.waitFor(condition, seconds)
    expect(1, condition, "function")
    seconds = expect(2, seconds, "number", "nil") or DEFAULT_SECONDS
    return scripted(poll, condition, seconds) or error("the condition did not hold within " .. seconds .. " seconds", 0)
end

---Runs a program on the test's own computer, for as long as `test` runs beside it. The test fails if the program does.
---@param program string|function a line for the shell, or a function
---@param test function
function scene.run(program, test)
    expect(1, program, "string", "function")
    expect(2, test, "function")
    scripted(waitForAny, function()
        if type(program) == "function" then
            program()
        elseif not shell.run(program) then
            error(("%q failed. The screen shows:\n%s"):format(program, hostComputer().text()), 0)
        end
        while true do yield() end
    end, test)
end

local function withWaiting(screen)
    function screen.waitFor(text, seconds)
        expect(1, text, "string")
        seconds = expect(2, seconds, "number", "nil") or DEFAULT_SECONDS
        if not scripted(poll, function() return screen.find(text) end, seconds) then
            local problem = ("%q did not appear within %s seconds."):format(text, seconds)
            error(problem .. " The screen shows:\n" .. screen.text(), 0)
        end
        return screen.find(text)
    end
    return screen
end

-- Calls the host, so that an error blames the line of the spec.
local function screenFrom(hostFunction)
    return function(...)
        local ok, screen = pcall(hostFunction, ...)
        if not ok then error((tostring(screen):gsub("^[^:]*spec/scene%.lua:%d+: ", "")), 2) end
        return screen and withWaiting(screen)
    end
end

scene.computer, scene.monitor, scene.add = screenFrom(hostComputer), screenFrom(hostMonitor), screenFrom(hostAdd)

return scene
