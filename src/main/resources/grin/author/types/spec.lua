---@meta
-- What `grin test` gives a *_spec.lua, for the Lua language server.

---@class grin.Expectation
---@field eq fun(self: grin.Expectation, wanted: any): grin.Expectation it is `==` to this
---@field ne fun(self: grin.Expectation, unwanted: any): grin.Expectation it is not
---@field same fun(self: grin.Expectation, wanted: any): grin.Expectation it has the same contents, to any depth
---@field type fun(self: grin.Expectation, name: string): grin.Expectation
---@field matches fun(self: grin.Expectation, pattern: string): grin.Expectation
---@field contains fun(self: grin.Expectation, part: any): grin.Expectation a string with this text, or a table with it

---@class grin.Expect
---@field error fun(fn: function, ...: any): grin.Expectation calls a function that must throw
---@overload fun(value: any): grin.Expectation
expect = {}

---@param name string
---@param body fun()
function describe(name, body) end

---@param name string
---@param body fun()? left out, the test is pending
function it(name, body) end

---@param name string?
function pending(name) end

---@param body fun()
function before_each(body) end

---@param body fun()
function after_each(body) end

---Replaces a field until the test ends.
---@param target table
---@param key any
---@param value any
function stub(target, key, value) end
