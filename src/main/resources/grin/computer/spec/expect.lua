-- Provides the assertions of Lua specs. One that fails throws a message, to which the runner adds the file and line.

local show = require("show")

-- These globals are captured now, because a test may stub any of them.
local error, next, pcall, type = error, next, pcall, type
local rawequal, rawget, setmetatable = rawequal, rawget, setmetatable

---@class Expectation
---@field value any
local Expectation = {}
Expectation.__index = Expectation

local function check(self, holds, wanted, detail)
    if holds then return self end
    error("expected " .. wanted .. "\n but got " .. show.value(self.value) .. (detail or ""), 0)
end

-- Returns the path at which two values first differ, and what each has there. Returns nil if they are the same.
local function difference(got, wanted, path, compared)
    if rawequal(got, wanted) or got ~= got and wanted ~= wanted then return nil end
    if type(got) ~= "table" or type(wanted) ~= "table" then return path, got, wanted end
    compared[got] = compared[got] or {}
    if compared[got][wanted] then return nil end
    compared[got][wanted] = true

    for key, item in next, wanted do
        local at, left, right = difference(rawget(got, key), item, path .. show.index(key), compared)
        if at then return at, left, right end
    end
    for key, item in next, got do
        if rawget(wanted, key) == nil then return path .. show.index(key), item, nil end
    end
end

local function argument(method, value, kind)
    if type(value) ~= kind then error(method .. " needs a " .. kind .. ", not " .. show.value(value), 0) end
end

---The value is `==` to this one.
---@param wanted any
---@return Expectation
function Expectation:eq(wanted)
    if self.value == wanted then return self end
    local tables = type(wanted) == "table" and type(self.value) == "table"
    return check(self, false, show.value(wanted), tables and "\n(eq compares tables by identity; same looks inside)")
end

---The value is not `==` to this one.
---@param unwanted any
---@return Expectation
function Expectation:ne(unwanted)
    return check(self, self.value ~= unwanted, "anything else")
end

---The value has the same contents, to any depth. Metatables are ignored.
---@param wanted any
---@return Expectation
function Expectation:same(wanted)
    local at, got, expected = difference(self.value, wanted, "", {})
    if not at then return self end
    local detail = at ~= "" and "\nat " .. at .. ": " .. show.value(got) .. " instead of " .. show.value(expected)
    return check(self, false, show.value(wanted), detail)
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
function Expectation:matches(pattern)
    argument("matches", pattern, "string")
    return check(self, type(self.value) == "string" and self.value:find(pattern), "a match of " .. show.value(pattern))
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
    local ok, result = pcall(fn, ...)
    if ok then error("expected an error, but the call returned " .. show.value(result), 0) end
    -- An error that blames its caller would name this file.
    return expect(type(result) == "string" and result:gsub("^[^:]*spec/expect%.lua:%d+: ", "") or result)
end

return expect
