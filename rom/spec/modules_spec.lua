-- Tests the `cc.*` modules that programs can require.

local kit = require("kit")

describe("cc.expect", function()
    local checks = require("cc.expect")

    it("names the function, and blames its caller", function()
        local function greet(name) checks(1, name, "string", "number", "nil") end
        expect.error(function() greet(true) end)
            :matches("modules_spec.lua:10: bad argument #1 to 'greet' %(string or number expected, got boolean%)$")
    end)

    it("checks fields and ranges", function()
        expect(checks.field({ size = 2 }, "size", "number")):eq(2)
        expect.error(checks.field, {}, "size", "number"):contains("field 'size' missing from table")
        expect.error(checks.range, 5, 1, 3):contains("expected 5 to be within 1 and 3")
    end)
end)

describe("cc.strings", function()
    local strings = require("cc.strings")

    it("wraps at spaces, line ends and over-long words", function()
        expect(strings.wrap("ab cd efg\n\n0123456789", 5)):same { "ab cd", "efg", "", "0123", "45678", "9" }
    end)

    it("pads, cuts and splits", function()
        expect({ strings.ensure_width("ab", 3), strings.ensure_width("abcd", 3) }):same { "ab ", "abc" }
        expect(strings.split("a.b..c", ".", true, 3)):same { "a", "b", ".c" }
        expect.error(strings.split, "abc", "x*"):contains("separator is empty")
    end)
end)

describe("cc.pretty", function()
    local pretty = require("cc.pretty")

    it("breaks only the groups that do not fit", function()
        local doc = pretty.pretty({ "a", z = { 1, 2 }, ["not a name"] = true })
        expect(tostring(doc)):eq('{ "a", ["not a name"] = true, z = { 1, 2 } }')
        expect(pretty.render(doc, 30)):eq('{\n  "a",\n  ["not a name"] = true,\n  z = { 1, 2 }\n}')
    end)

    it("survives a table that contains itself", function()
        local loop = {}
        loop[1] = loop
        expect(tostring(pretty.pretty(loop))):eq("{ " .. tostring(loop) .. " }")
    end)

    it("shows the parameters of a function", function()
        local doc = pretty.pretty(function(first, ...) return first, ... end, { function_args = true })
        expect(tostring(doc)):matches("%(first, %.%.%.%)$")
    end)

    it("prints in colour", function()
        local screen = kit.run(function() pretty.print(pretty.text("a", colors.red) .. "b") end, nil, 2).screen
        expect({ screen.getLine(1) }):same { "ab", "e0", "ff" }
    end)
end)

describe("cc.shell.completion", function()
    local completion = require("cc.shell.completion")

    it("builds a function from one rule for each argument", function()
        local complete = completion.build(nil, { completion.choice, { "on", "off" }, true, many = true })
        expect(complete(shell, 1, "o", {})):eq(nil)
        expect(complete(shell, 3, "o", {})):same { "n ", "ff " }
    end)
end)

describe("cc.image.nft", function()
    it("keeps colours within a line, and resets them for the next", function()
        expect(require("cc.image.nft").parse("a\30e\0311b\nc")):same {
            { text = "ab", foreground = "01", background = "fe" }, { text = "c", foreground = "0", background = "f" },
        }
    end)
end)

describe("cc.audio.dfpwm", function()
    local dfpwm = require("cc.audio.dfpwm")

    it("decodes a stream alike in one piece or in two", function()
        local decode = dfpwm.make_decoder()
        decode("\255\255\255\255")
        expect(decode("\0")):same { 59, 53, 46, 39, 33, 27, 21, 15 }
        expect(dfpwm.decode("\255\255\255\255\0")[40]):eq(15)
    end)

    it("follows a slow wave closely", function()
        local wave = {}
        for i = 1, 800 do wave[i] = math.floor(60 * math.sin(i / 80)) end
        for i, sample in ipairs(dfpwm.decode(dfpwm.encode(wave))) do
            expect(math.abs(sample - wave[i]) < 10):eq(true)
        end
    end)
end)
