-- Tests the ROM's general-purpose APIs, such as `fs`, from inside a computer.

local kit = require("kit")

describe("fs", function()
    before_each(function() kit.scratch { ["a.lua"] = "", ["a-lua"] = "", ["sub/b.lua"] = "" } end)

    it("finds by wildcard within one name, and takes other symbols literally", function()
        expect(fs.find("scratch/*.lua")):same { "scratch/a.lua" }
        expect(fs.find("/scr*/???/b.lua")):same { "scratch/sub/b.lua" }
        expect.error(fs.find, "../*"):contains("Invalid Path")
    end)

    it("completes files and folders", function()
        expect(fs.complete("s", "scratch")):same { "ub/", "ub" }
        expect(fs.complete("/scratch/", "rom", false, false)):same { "sub/" }
    end)

    it("knows where drives begin", function()
        expect({ fs.isDriveRoot(""), fs.isDriveRoot("rom"), fs.isDriveRoot("scratch") }):same { true, true, false }
    end)
end)

describe("io", function()
    before_each(function() kit.scratch { text = "one\ntwo\nrest" } end)

    it("reads several formats at once, and stops at the end", function()
        local file = io.open("scratch/text")
        expect({ file:read("l", 2, "*L", "a") }):same { "one", "tw", "o\n", "rest" }
        expect(file:read()):eq(nil)
        file:close()
        expect(io.type(file)):eq("closed file")
        expect.error(file.read, file):contains("closed file")
    end)

    it("appends in a chain, and iterates over lines", function()
        io.open("scratch/text", "a"):write("\n", 4):write("th"):close()
        local lines = {}
        for line in io.lines("scratch/text") do lines[#lines + 1] = line end
        expect(lines):same { "one", "two", "rest", "4th" }
    end)

    it("says why a file cannot be opened", function()
        expect({ io.open("scratch/none") }):same { nil, "/scratch/none: No such file" }
    end)

    it("reads standard input from the keyboard", function()
        expect(kit.run(function() return io.stdin:read() end, { "typed\n" }).result):eq("typed")
    end)
end)

describe("parallel", function()
    local function waitsFor(event)
        return function() os.pullEvent(event) end
    end

    it("ends with the first function, or with the last", function()
        local events = { { "b" }, { "a" } }
        expect(kit.run(function() return parallel.waitForAny(waitsFor("a"), waitsFor("b")) end, events).result):eq(2)
        expect(kit.run(function() return parallel.waitForAll(waitsFor("a"), waitsFor("b")) end, events).result):eq(1)
    end)

    it("lets terminate through any filter", function()
        expect.error(kit.run, function() parallel.waitForAll(waitsFor("a")) end, { { "terminate" } }):eq("Terminated")
    end)

    it("passes an error on unchanged", function()
        local problem = {}
        expect.error(parallel.waitForAny, function() error(problem) end):eq(problem)
    end)
end)

describe("settings", function()
    after_each(function()
        settings.undefine("spec.value")
        settings.unset("spec.value")
    end)

    it("fall back on their default, and keep to their type", function()
        settings.define("spec.value", { default = 1, type = "number" })
        expect(settings.get("spec.value")):eq(1)
        expect.error(settings.set, "spec.value", "text"):contains("number expected, got string")
    end)

    it("hold copies of tables", function()
        local list = { 1 }
        settings.set("spec.value", list)
        list[1], settings.get("spec.value")[1] = 2, 3
        expect(settings.get("spec.value")):same { 1 }
    end)

    it("announce a change, and only a change", function()
        local events = {}
        stub(os, "queueEvent", function(...) events[#events + 1] = { ... } end)
        settings.set("spec.value", 1)
        settings.set("spec.value", 1)
        settings.set("spec.value", 2)
        expect(events):same { { "setting_changed", "spec.value", 1 }, { "setting_changed", "spec.value", 2, 1 } }
    end)

    it("survive a save, and a damaged file changes nothing", function()
        kit.scratch { damaged = "{ oops" }
        settings.set("spec.value", "kept")
        settings.save("scratch/saved")
        settings.unset("spec.value")
        expect(settings.load("scratch/saved")):eq(true)
        expect(settings.load("scratch/damaged")):eq(false)
        expect(settings.get("spec.value")):eq("kept")
    end)
end)

describe("help", function()
    local original = help.path()
    after_each(function() help.setPath(original) end)

    it("searches its path in order", function()
        kit.scratch { ["a/tool.txt"] = "", ["b/tool.md"] = "", ["b/other"] = "" }
        help.setPath("/scratch/a:/missing:/scratch/b")
        expect(help.lookup("tool")):eq("scratch/a/tool.txt")
        expect(help.topics()):same { "index", "other", "tool" }
        expect(help.completeTopic("to")):same { "ol" }
    end)

    it("has a page for every program and API", function()
        local missing = {}
        for _, pattern in ipairs { "programs/*.lua", "programs/*/*.lua", "apis/*.lua", "apis/*/*.lua" } do
            for _, path in ipairs(fs.find("rom/" .. pattern)) do
                if not help.lookup(fs.getName(path):sub(1, -5)) then missing[#missing + 1] = path end
            end
        end
        expect(missing):same {}
    end)
end)

describe("keys", function()
    it("names codes both ways", function()
        expect({ keys.a, keys.f12, keys.numPad9, keys["return"] }):same { 65, 301, 329, 257 }
        expect(keys.getName(257)):eq("enter")
    end)
end)

describe("vectors", function()
    it("have operators and products", function()
        local a, b = vector.new(1, 2, 2), vector.new(0, 1, 0)
        expect(tostring(-(a + b) * 2)):eq("-2,-6,-4")
        expect(a:cross(b)):eq(vector.new(-2, 0, 1))
        expect(a:normalize():round(0.5)):eq(vector.new(0.5, 0.5, 0.5))
        expect.error(a.dot, a, 1):contains("vector expected, got number")
    end)
end)
