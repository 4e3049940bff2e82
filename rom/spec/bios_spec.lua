-- Tests the global functions that bios.lua defines, such as `write`.

local kit = require("kit")

describe("write", function()
    it("wraps between words, and counts the line breaks", function()
        local run = kit.run(function() return write("one two three four") end, nil, 9)
        expect(run.lines):same { "one two", "three", "four" }
        expect(run.result):eq(2)
    end)

    it("cuts a word that no line can hold", function()
        expect(kit.run(function() write("a 0123456789") end, nil, 5).lines):same { "a 012", "34567", "89" }
    end)

    it("scrolls at the bottom", function()
        expect(kit.run(function() write("1\n2\n3") end, nil, 5, 2).lines):same { "2", "3" }
    end)

    it("is what print and io.write use, even when it has been replaced", function()
        local seen = {}
        stub(_G, "write", function(text)
            seen[#seen + 1] = text
            return 0
        end)
        print("a", nil)
        io.stdout:write(1)
        expect(table.concat(seen)):eq("a\tnil\n1")
    end)
end)

describe("printError", function()
    it("prints in red, and puts the colour back", function()
        local screen = kit.run(function() printError("no") end, nil, 2).screen
        expect({ screen.getLine(1) }):same { "no", "ee", "ff" }
        expect(screen.getTextColour()):eq(colors.white)
    end)
end)

describe("read", function()
    local function typed(input, ...)
        local args = table.pack(...)
        return kit.run(function() return read(table.unpack(args, 1, args.n)) end, input, 10)
    end

    it("edits in the middle of the line", function()
        local input = { "abcd", keys.left, keys.backspace, keys.home, keys.delete, { "paste", "XY" }, "\n" }
        expect(typed(input).result):eq("XYbd")
    end)

    it("scrolls sideways to keep the cursor in sight", function()
        expect(typed({ "0123456789abc" }).lines):same { "456789abc" }
    end)

    it("hides what is typed behind a mask", function()
        local run = typed({ "c\n" }, "*", nil, nil, "ab")
        expect(run.text):eq("***")
        expect(run.result):eq("abc")
    end)

    it("walks the history in both directions", function()
        expect(typed({ keys.up, keys.up, keys.up, "\n" }, nil, { "old", "new" }).result):eq("old")
        expect(typed({ keys.up, keys.down, "\n" }, nil, { "old", "new" }).result):eq("")
    end)

    it("takes a suggestion only when asked", function()
        local function complete(text) return text == "a" and { "nt", "pe" } or {} end
        expect(typed({ "a" }, nil, nil, complete).text):eq("ant")
        expect(typed({ "a\n" }, nil, nil, complete).text):eq("a")
        expect(typed({ "a", keys.down, keys.tab, "\n" }, nil, nil, complete).result):eq("ape")
    end)

    it("moves the cursor to a click", function()
        expect(typed({ "abc", { "mouse_click", 1, 2, 1 }, "-\n" }).result):eq("a-bc")
    end)

    it("is stopped by Ctrl+T", function()
        expect.error(typed, { { "terminate" } }):eq("Terminated")
    end)
end)

describe("os.loadAPI", function()
    after_each(function() os.unloadAPI("tool") end)

    it("publishes a file's globals under its name", function()
        kit.scratch { ["tool.lua"] = "local hidden = 1 shown = hidden + 1 return 'ignored'" }
        expect(os.loadAPI("scratch/tool.lua")):eq(true)
        expect(_G.tool):same { shown = 2 }
    end)

    it("throws for a broken file, and can load it once it is mended", function()
        kit.scratch { tool = "error('broken')" }
        expect.error(os.loadAPI, "scratch/tool"):contains("Failed to load API tool due to /scratch/tool:1: broken")
        kit.write("scratch/tool", "mended = true")
        expect(os.loadAPI("scratch/tool")):eq(true)
    end)

    it("refuses a file that is loading itself", function()
        kit.scratch { tool = "again = os.loadAPI('scratch/tool')" }
        expect(kit.run(function() os.loadAPI("scratch/tool") end).text):eq("API tool is already being loaded")
        expect(_G.tool.again):eq(false)
    end)

    it("reads the file with the current loadfile", function()
        stub(_G, "loadfile", function(path, _, env) return function() env.from = path end end)
        os.loadAPI("anywhere/tool")
        expect(_G.tool.from):eq("anywhere/tool")
    end)
end)

describe("os.run", function()
    it("keeps a program's globals in its own environment", function()
        kit.scratch { program = "sum = math.max(...) + given" }
        local env = { given = 10 }
        expect(os.run(env, "scratch/program", 1, 2)):eq(true)
        expect(env.sum):eq(12)
        expect(_G.sum):eq(nil)
    end)

    it("prints a failure instead of throwing", function()
        local run = kit.run(function() return os.run({}, "scratch/missing") end)
        expect(run.text):eq("File not found")
        expect(run.result):eq(false)
    end)

    it("refuses new globals when bios.strict_globals is set", function()
        kit.scratch { program = "oops = 1" }
        stub(settings, "get", function(name) return name == "bios.strict_globals" end)
        expect(kit.run(function() os.run({}, "scratch/program") end).text):contains("Attempt to create global oops")
    end)
end)

describe("the APIs", function()
    it("are plain tables from the start", function()
        for _, name in ipairs { "_G", "fs", "gps", "paintutils", "textutils", "vector", "window" } do
            expect(getmetatable(_G[name])):eq(nil)
            expect(next(_G[name])):type("string")
        end
    end)

    it("work on their first use while a program has replaced fs.open and load", function()
        stub(fs, "open", error)
        stub(_G, "load", error)
        expect(paintutils.parseImage("0")):same { { colors.white } }
    end)
end)

describe("a ROM module", function()
    it("loads although a sandbox has hidden the registry", function()
        local import, original = debug.getregistry().romImport, debug.getregistry
        local function hidden() return {} end
        rawset(debug, "getregistry", hidden)
        local ok, module = pcall(import, "system/editor/highlight")
        local afterwards = debug.getregistry
        rawset(debug, "getregistry", original)
        expect(ok and type(module)):eq("table")
        expect(afterwards):eq(hidden)
    end)
end)
