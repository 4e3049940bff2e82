-- Collects the tests of one spec file while the file loads, and then runs them one by one.

local expect = require("expect")
local show = require("show")
local spies = require("spies")

local error, getinfo, getmetatable, rawget, rawset = error, debug.getinfo, getmetatable, rawget, rawset
local select, tostring, type, xpcall = select, tostring, type, xpcall

local suite = {}

---@class Test
---@field name string with the names of the groups around it
---@field line number
---@field run fun(): "passed"|"failed"|"pending", string? message, number? line

local SKIP = {}

local function describeError(problem)
    local metatable = type(problem) == "table" and getmetatable(problem)
    local printable = type(problem) == "string" or type(metatable) == "table" and metatable.__tostring
    return printable and tostring(problem) or "threw " .. show.value(problem)
end

---Starts an empty suite.
---@param source string the spec file's chunk name
---@return table globals what the file may call
---@return Test[] tests filled in by those calls
---@return fun(fn: function): { message: string, line: number? }? attempt calls a function, and returns its failure
function suite.new(source)
    local globals, tests = { expect = expect }, {}
    local group = { prefix = "", before = {}, after = {} }
    local stubs, running = {}, false

    local function lineInSpec()
        for level = 2, 200 do
            local frame = getinfo(level, "Sl")
            if not frame then return nil end
            if frame.source == source then return frame.currentline end
        end
    end

    local function attempt(fn)
        local ok, failure = xpcall(fn, function(problem)
            return problem == SKIP and SKIP or { message = describeError(problem), line = lineInSpec() }
        end)
        if ok then return nil end
        return type(failure) == "table" and failure or { message = tostring(failure) }
    end

    local function setUp(level)
        local failure = level.parent and setUp(level.parent)
        for i = 1, #level.before do failure = failure or attempt(level.before[i]) end
        return failure
    end

    local function run(level, body)
        local kept = #stubs
        running = true
        local failure = setUp(level) or attempt(body)
        while level do
            for i = #level.after, 1, -1 do
                local cleanUpFailure = attempt(level.after[i])
                failure = failure or cleanUpFailure
            end
            level = level.parent
        end
        for i = #stubs, kept + 1, -1 do
            rawset(stubs[i].target, stubs[i].key, stubs[i].original)
            stubs[i] = nil
        end
        running = false
        if failure == SKIP then return "pending" end
        return failure and "failed" or "passed", failure and failure.message, failure and failure.line
    end

    local function declaring(what, name, body)
        if running then error(what .. " cannot be called inside a test", 0) end
        if type(name) ~= "string" then error(what .. " needs a name first, not " .. show.value(name), 0) end
        if type(body) ~= "function" then error(what .. " needs a function, not " .. show.value(body), 0) end
    end

    local function add(name, runTest)
        tests[#tests + 1] = { name = group.prefix .. name, line = lineInSpec() or 0, run = runTest }
    end

    function globals.describe(name, body)
        declaring("describe", name, body)
        group = { parent = group, prefix = group.prefix .. name .. " ", before = {}, after = {} }
        local failure = attempt(body)
        if failure then add("(while loading)", function() return "failed", failure.message, failure.line end) end
        group = group.parent
    end

    function globals.it(name, body)
        if body == nil and not running then return globals.pending(name) end
        declaring("it", name, body)
        local level = group
        add(name, function() return run(level, body) end)
    end

    function globals.pending(name)
        if running then error(SKIP) end
        declaring("pending", name, error)
        add(name, function() return "pending" end)
    end

    function globals.before_each(body)
        declaring("before_each", "", body)
        group.before[#group.before + 1] = body
    end

    function globals.after_each(body)
        declaring("after_each", "", body)
        group.after[#group.after + 1] = body
    end

    function globals.fail(message)
        error(message == nil and "fail was called" or message, 0)
    end

    function globals.stub(target, key, ...)
        if not running then error("stub can only be called inside a test or before_each", 0) end
        if type(target) ~= "table" then error("stub needs a table, not " .. show.value(target), 0) end
        local value, original = ..., rawget(target, key)
        if select("#", ...) == 0 then value = function() end end
        stubs[#stubs + 1] = { target = target, key = key, original = original }
        local result = value
        if type(value) == "function" then
            value, result = spies.watch(value, function() rawset(target, key, original) end)
        elseif spies.callsOf(value) then
            value = spies.functionOf(value)
        end
        rawset(target, key, value)
        return result
    end

    return globals, tests, attempt
end

return suite
