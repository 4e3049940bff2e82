-- Provides the assertions of Lua specs. One that fails throws a message, to which the runner adds the file and line.

local show = require("show")
local spies = require("spies")

-- These globals are captured now, because a test may stub any of them.
local error, next, pcall, tostring, type = error, next, pcall, tostring, type
local pack, rawequal, rawget, setmetatable = table.pack, rawequal, rawget, setmetatable

---@class Expectation
---@field value any
---@field note? string what a failure says first
local Expectation = {}
Expectation.__index = Expectation

local function fail(self, message)
    error(self.note and self.note .. "\n" .. message or message, 0)
end

local function check(self, holds, wanted, detail)
    if holds then return self end
    fail(self, "expected " .. wanted .. "\n but got " .. show.value(self.value) .. (detail or ""))
end

-- Returns the path at which two values first differ, and what each has there. Returns nil if they are the same.
-- With `partly`, fields that only `got` has are ignored, and those that it inherits count.
local function difference(got, wanted, path, compared, partly)
    if rawequal(spies.unwrap(got), spies.unwrap(wanted)) or got ~= got and wanted ~= wanted then return nil end
    if type(got) ~= "table" or type(wanted) ~= "table" then return path, got, wanted end
    compared[got] = compared[got] or {}
    if compared[got][wanted] then return nil end
    compared[got][wanted] = true

    for key, item in next, wanted do
        local found = rawget(got, key)
        if partly and found == nil then found = got[key] end
        local at, left, right = difference(found, item, path .. show.index(key), compared, partly)
        if at then return at, left, right end
    end
    if partly then return nil end
    for key, item in next, got do
        if rawget(wanted, key) == nil then return path .. show.index(key), item, nil end
    end
end

local function checkContents(self, wanted, partly)
    local at, got, expected = difference(self.value, wanted, "", {}, partly)
    if not at then return self end
    local detail = at ~= "" and "\nat " .. at .. ": " .. show.value(got) .. " instead of " .. show.value(expected)
    return check(self, false, (partly and "at least " or "") .. show.value(wanted), detail)
end

local function argument(method, value, kind)
    if type(value) ~= kind then error(method .. " needs a " .. kind .. ", not " .. show.value(value), 0) end
end

---The value is `==` to this one.
---@param wanted any
---@return Expectation
function Expectation:eq(wanted)
    if spies.unwrap(self.value) == spies.unwrap(wanted) then return self end
    local tables = type(wanted) == "table" and type(self.value) == "table"
    return check(self, false, show.value(wanted), tables and "\n(eq compares tables by identity; same looks inside)")
end

---The value is not `==` to this one.
---@param unwanted any
---@return Expectation
function Expectation:ne(unwanted)
    return check(self, spies.unwrap(self.value) ~= spies.unwrap(unwanted), "anything else")
end

---The value has the same contents, to any depth. Metatables are ignored.
---@param wanted any
---@return Expectation
function Expectation:same(wanted)
    return checkContents(self, wanted, false)
end

---@param name string what `type` gives for the value
---@return Expectation
function Expectation:type(name)
    argument("type", name, "string")
    return check(self, type(self.value) == name, "a value of type " .. name)
end

---The value is a string in which a Lua pattern is found.
---@param pattern string
---@return Expectation
function Expectation:str_match(pattern)
    argument("str_match", pattern, "string")
    return check(self, type(self.value) == "string" and self.value:find(pattern), "a match of " .. show.value(pattern))
end

---The value is this one, a string in which this Lua pattern is found, or a table that has at least these fields.
---@param wanted any
---@return Expectation
function Expectation:matches(wanted)
    if type(wanted) == "string" and self.value ~= wanted then return self:str_match(wanted) end
    return checkContents(self, wanted, true)
end

---The value is a string that holds this text, or a table that holds the same value.
---@param part any
---@return Expectation
function Expectation:contains(part)
    local found = type(self.value) == "string" and type(part) == "string" and self.value:find(part, 1, true)
    for _, item in next, type(self.value) == "table" and self.value or {} do
        found = found or not difference(item, part, "", {})
    end
    return found and self or check(self, false, "something that contains " .. show.value(part))
end

local function callsOf(self)
    return spies.callsOf(self.value) or check(self, false, "a function that was set with stub")
end

---The value is a stubbed function that was called this often, or at least once.
---@param times? integer
---@return Expectation
function Expectation:called(times)
    if times ~= nil then argument("called", times, "number") end
    local count = #callsOf(self)
    if count == times or times == nil and count > 0 then return self end
    fail(self, "expected the number of calls to be " .. (times or "at least 1") .. "\n but it was " .. count)
end

local function checkCalledWith(self, fits, ...)
    local wanted, calls = pack(...), callsOf(self)
    for _, call in next, calls do
        local same = call.n == wanted.n
        for i = 1, wanted.n do same = same and fits(call[i], wanted[i]) end
        if same then return self end
    end
    local got = #calls == 0 and "there was none" or "the calls were " .. show.value(calls)
    fail(self, "expected a call with " .. show.value(wanted) .. "\n but " .. got)
end

---The value is a stubbed function, and one of its calls had arguments that are `==` to these.
---@return Expectation
function Expectation:called_with(...)
    return checkCalledWith(self, function(got, wanted) return got == wanted end, ...)
end

---Like `called_with`, but a table need only have the fields that are given.
---@return Expectation
function Expectation:called_with_matching(...)
    return checkCalledWith(self, function(got, wanted) return not difference(got, wanted, "", {}, true) end, ...)
end

---Puts a line of your own before the message of a failure.
---@param note any
---@return Expectation
function Expectation:describe(note)
    self.note = tostring(note)
    return self
end

-- These are the names that specs written for CC:Tweaked's runner use.
Expectation.equals, Expectation.equal = Expectation.eq, Expectation.eq
Expectation.not_equals, Expectation.not_equal = Expectation.ne, Expectation.ne

---@overload fun(value: any): Expectation
local expect = setmetatable({}, {
    __call = function(_, value) return setmetatable({ value = value }, Expectation) end,
})

---Calls a function that must throw.
---@param fn function
---@param ... any its arguments
---@return Expectation expectation on what it threw
function expect.error(fn, ...)
    if type(fn) ~= "table" then argument("expect.error", fn, "function") end
    local ok, result = pcall(fn --[[@as function]], ...)
    if ok then error("expected an error, but the call returned " .. show.value(result), 0) end
    -- An error that blames its caller would name this file.
    return expect(type(result) == "string" and result:gsub("^[^:]*spec/expect%.lua:%d+: ", "") or result)
end

return expect
