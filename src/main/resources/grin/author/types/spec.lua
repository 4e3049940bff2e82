---@meta
-- What `grin test` gives a *_spec.lua, for the Lua language server.

---@class grin.Expectation
---@field eq fun(self: grin.Expectation, wanted: any): grin.Expectation it is `==` to this
---@field ne fun(self: grin.Expectation, unwanted: any): grin.Expectation it is not
---@field same fun(self: grin.Expectation, wanted: any): grin.Expectation it has the same contents, to any depth
---@field type fun(self: grin.Expectation, name: string): grin.Expectation
---@field matches fun(self: grin.Expectation, pattern: string|table): grin.Expectation a table has at least these fields
---@field contains fun(self: grin.Expectation, part: any): grin.Expectation a string with this text, or a table with it
---@field called fun(self: grin.Expectation, times?: integer): grin.Expectation a stub was called this often, or at all
---@field called_with fun(self: grin.Expectation, ...: any): grin.Expectation a call of a stub had these arguments
---@field called_with_matching fun(self: grin.Expectation, ...: any): grin.Expectation the same, comparing as `matches`
---@field describe fun(self: grin.Expectation, note: string): grin.Expectation adds a line to the message of a failure
---@field equals fun(self: grin.Expectation, wanted: any): grin.Expectation the same as `eq`
---@field equal fun(self: grin.Expectation, wanted: any): grin.Expectation the same as `eq`
---@field not_equals fun(self: grin.Expectation, unwanted: any): grin.Expectation the same as `ne`
---@field not_equal fun(self: grin.Expectation, unwanted: any): grin.Expectation the same as `ne`
---@field str_match fun(self: grin.Expectation, pattern: string): grin.Expectation a string with this pattern in it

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
---@param value any left out, a function that does nothing
---@return any stub for a function, something to give `expect`, to call, or to undo with `:revert()`; else the value
function stub(target, key, value) end

---Fails the test.
---@param message string
function fail(message) end

---@alias grin.Items table<integer, { name: string, count: integer }> what is in each slot that is not empty

---@class grin.Screen
---@field size fun(): integer, integer its columns and rows
---@field text fun(): string its rows, without trailing blanks
---@field line fun(y: integer): string, string, string the text, text colours and background colours, as for `blit`
---@field find fun(text: string): integer?, integer? where the text starts
---@field waitFor fun(text: string, seconds?: number): integer, integer lets the scene run until the text shows

---@class grin.Monitor: grin.Screen
---@field touch fun(x: integer, y: integer)
---@field textScale fun(): number
---@field resize fun(blocksWide: integer, blocksHigh: integer)

---@class grin.Computer: grin.Screen
---@field id integer
---@field type fun(text: string) "\n" is Enter
---@field press fun(...: integer) presses these `keys` in order, and releases them
---@field paste fun(text: string)
---@field terminate fun()
---@field click fun(x: integer, y: integer, button?: integer)
---@field drag fun(x: integer, y: integer, button?: integer)
---@field scroll fun(x: integer, y: integer, direction: -1|1)
---@field setRedstoneInput fun(side: string, strength: integer|boolean)
---@field redstoneOutput fun(side: string): integer
---@field position fun(): integer, integer, integer
---@field facing fun(): "north"|"east"|"south"|"west"
---@field fuel fun(): integer
---@field items fun(): grin.Items
---@field label fun(): string?
---@field isOn fun(): boolean
---@field turnOn fun()
---@field shutdown fun()
---@field reboot fun()

---The world around the test's computer. A place is x, y and z, a side of that computer, or a name on the wired network.
---@class grin.Scene
---@field add fun(description: table): grin.Computer? takes what a scene file holds; returns the first new computer
---@field block fun(x: integer, y: integer, z: integer): { name: string, state: table, tags: table }
---@field setBlock fun(x: integer, y: integer, z: integer, name: string)
---@field items fun(place: string|integer, y?: integer, z?: integer): grin.Items in a container, or else on the ground
---@field sounds fun(place: string|integer, y?: integer, z?: integer): { name: string, volume: number, pitch: number }[]
---@field computer fun(id?: integer): grin.Computer by default the test's own
---@field monitor fun(place?: string|integer, y?: integer, z?: integer): grin.Monitor by default the first
---@field dropMessages fun(share: number, seed?: integer) loses this share of modem messages
---@field run fun(program: string|function, test: function) runs a program for as long as `test` runs beside it
---@field waitFor fun(condition: (fun(): any), seconds?: number): any lets the scene run until the condition holds
scene = {}
