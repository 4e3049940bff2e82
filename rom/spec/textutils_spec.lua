-- Tests the `textutils` API, including its Lua and JSON serialisers.

local kit = require("kit")

describe("serialize", function()
    it("writes lists before named fields, and brackets keys that are not names", function()
        expect(textutils.serialize({ "a", { 1 }, ["end"] = true }))
            :eq('{\n  "a",\n  {\n    1,\n  },\n  [ "end" ] = true,\n}')
    end)

    it("round-trips every byte, gaps and infinity", function()
        local bytes = {}
        for i = 0, 255 do bytes[#bytes + 1] = string.char(i) end
        local value = { table.concat(bytes), [3] = -math.huge, [0.5] = false, nested = { {} } }
        expect(textutils.unserialize(textutils.serialize(value, { compact = true }))):same(value)
    end)

    it("tells a repeated table from one that contains itself", function()
        local shared, loop = {}, {}
        loop.self = loop
        expect.error(textutils.serialize, { shared, shared }):contains("repeated")
        expect(textutils.serialize({ shared, shared }, { allow_repetitions = true, compact = true })):eq("{{},{},}")
        expect.error(textutils.serialize, loop, { allow_repetitions = true }):contains("recursive")
    end)

    it("has an inverse that cannot reach the globals", function()
        expect(textutils.unserialize("fs")):eq(nil)
        expect(textutils.unserialize("{ unfinished")):eq(nil)
    end)
end)

describe("JSON", function()
    it("is written in ASCII, from bytes or from UTF-8", function()
        expect(textutils.serializeJSON('"\n\233')):eq([["\"\n\u00E9"]])
        expect(textutils.serializeJSON("\240\159\153\130", { unicode_strings = true })):eq([["\uD83D\uDE42"]])
    end)

    it("fills the gaps of an array with null", function()
        expect(textutils.serializeJSON({ [2] = {}, [3] = textutils.empty_json_array })):eq("[null,{},[]]")
    end)

    it("is read with escapes, exponents and nesting", function()
        expect(textutils.unserializeJSON(' {"a": [1e2, -0.5, true, "\\t\\u00e9/"], "b": {}} '))
            :same { a = { 100, -0.5, true, "\t\195\169/" }, b = {} }
    end)

    it("gives null and [] as asked", function()
        expect(textutils.unserializeJSON("[null,1]")):same { [2] = 1 }
        expect(textutils.unserializeJSON("null", { parse_null = true })):eq(textutils.json_null)
        expect(textutils.unserializeJSON("[]")):eq(textutils.empty_json_array)
        expect(textutils.unserializeJSON("[]", { parse_empty_array = false })):ne(textutils.empty_json_array)
    end)

    it("accepts NBT notation only on request", function()
        expect(textutils.unserializeJSON("{n:3b,l:[I;1,2],s:'x'}", { nbt_style = true }))
            :same { n = 3, l = { 1, 2 }, s = "x" }
        expect(textutils.unserializeJSON("{n:3}")):eq(nil)
    end)

    it("says where bad input goes wrong", function()
        for text, message in pairs {
            ["[1 2]"] = [[4: Unexpected "2", expected ',' or ']'.]],
            ['"open'] = [[6: Unexpected end of input, expected '"'.]],
            ['"\\x"'] = [[3: Unknown escape character "x".]],
            ["1 2"] = [[3: Unexpected trailing character "2".]],
            ["<html>"] = [[1: Unexpected character "<".]],
        } do
            expect({ textutils.unserializeJSON(text) }):same { nil, "Malformed JSON at position " .. message }
        end
    end)
end)

describe("tabulate", function()
    it("lines cells up, and wraps a long row", function()
        local run = kit.run(function() textutils.tabulate({ "apple", 1, "c" }, colors.red, { "d" }) end, nil, 12)
        expect(run.lines):same { "apple 1", "c", "d" }
        expect(select(2, run.screen.getLine(3))):matches("^e")
    end)
end)

describe("pagedPrint", function()
    it("shows one more line for each key", function()
        local run = kit.run(function() textutils.pagedPrint("1\n2\n3\n4\n5\n6") end, { keys.space }, 30, 3)
        expect(run.lines):same { "3", "4", "Press any key to continue" }
    end)
end)

describe("the small helpers", function()
    it("encode a form field", function()
        expect(textutils.urlEncode("a b&\n\233_")):eq("a+b%26%0D%0A%C3%A9_")
    end)

    it("format a time on either clock", function()
        expect(textutils.formatTime(0.5)):eq("12:30 AM")
        expect(textutils.formatTime(13.25)):eq("1:15 PM")
        expect(textutils.formatTime(13.25, true)):eq("13:15")
    end)

    it("complete Lua names through fields and __index", function()
        local scope = setmetatable({ box = { size = 1, open = print } }, { __index = { bolt = print } })
        expect(textutils.complete("bo", scope)):same { "lt(", "x." }
        expect(textutils.complete("box.", scope)):same { "open(", "size" }
        expect(textutils.complete("box:", scope)):same { "open(" }
    end)
end)
