-- Tests how the shell finds, starts and completes programs.

local kit = require("kit")

local RECORD = "_G.recorded = { arg = arg, program = shell.getRunningProgram() }"

before_each(function() stub(_G, "recorded", nil) end)
after_each(function() shell.setDir("") end)

describe("running a program", function()
    it("splits the line at spaces outside quotes", function()
        kit.scratch { ["record.lua"] = RECORD }
        shell.run('scratch/record a "b c"', '""')
        expect(_G.recorded):same { arg = { [0] = "scratch/record", "a", "b c", "" }, program = "scratch/record.lua" }
    end)

    it("passes the arguments of execute as they are", function()
        kit.scratch { record = RECORD }
        shell.execute("scratch/record", 'a "b')
        expect(_G.recorded.arg[1]):eq('a "b')
    end)

    it("prefers the exact name, and skips folders", function()
        kit.scratch { a = "", ["a.lua"] = "", ["b/inside"] = "", ["b.lua"] = "" }
        shell.setDir("scratch")
        expect(shell.resolveProgram("a")):eq("scratch/a")
        expect(shell.resolveProgram("b")):eq("scratch/b.lua")
        expect(shell.resolveProgram("ls")):eq("rom/programs/list.lua")
    end)

    it("reports an error with its file and line", function()
        kit.scratch { bad = "\nerror('boom')" }
        local run = kit.run("scratch/bad")
        expect(run.lines[1]):eq("/scratch/bad:2: boom")
        expect(run.result):eq(false)
    end)

    it("hands the finished environment to the current load", function()
        kit.scratch { program = "_G.recorded = require('added')" }
        local original = load
        stub(_G, "load", function(source, name, mode, env)
            env.package.preload.added = function() return name end
            return original(source, name, mode, env)
        end)
        shell.run("scratch/program")
        expect(_G.recorded):eq("@/scratch/program")
    end)

    it("gives a file with a #! line to that program", function()
        kit.scratch { record = RECORD, script = "#!/scratch/record -x\r\nnot Lua" }
        shell.run("scratch/script last")
        expect(_G.recorded):same {
            arg = { [0] = "/scratch/record", "-x", "scratch/script", "last" }, program = "scratch/script",
        }
    end)

    it("stops at #! lines that go round in a circle", function()
        kit.scratch { loop = "#!/scratch/loop" }
        expect(kit.run("scratch/loop").text):contains("recursion depth limit")
    end)
end)

describe("require", function()
    it("looks beside the program, and loads a module once for each program", function()
        kit.scratch {
            ["app/main"] = "require('lib.count') require('lib.count')",
            ["app/lib/count/init.lua"] = "_G.recorded = (_G.recorded or 0) + 1",
        }
        shell.run("scratch/app/main")
        shell.run("scratch/app/main")
        expect(_G.recorded):eq(2)
    end)

    it("lists the places that it tried", function()
        local require, package = require("cc.require").make({}, "app")
        package.path = "?.lua;/lib/?"
        expect.error(require, "a.b%"):contains("no file 'app/a/b%.lua'\n  no file '/lib/a/b%'")
    end)

    it("asks loaders that a program adds", function()
        local require, package = require("cc.require").make({}, "")
        table.insert(package.loaders, function() return table.pack, "extra" end)
        expect(require("made.up")):same { "made.up", "extra", n = 2 }
    end)
end)

describe("completion", function()
    it("offers programs, with a space if they take arguments", function()
        expect(shell.complete("mkd")):same { "ir " }
        expect(shell.complete("reb")):same { "oot" }
    end)

    it("offers files from the current folder, but not hidden ones", function()
        kit.scratch { [".secret"] = "", note = "", ["docs/a"] = "" }
        shell.setDir("scratch")
        expect(shell.complete("edit ")):same { "../", "docs/", "note" }
        expect(shell.complete("edit .s")):same { "ecret" }
    end)

    it("reaches the arguments of a program that another runs", function()
        expect(shell.complete("shell pastebin r")):same { "un " }
    end)

    it("has a working function for every program that registered one", function()
        for path, info in pairs(shell.getCompletionInfo()) do
            if path:find("^rom/") then expect(info.fnComplete(shell, 1, "", { path }) or {}):type("table") end
        end
    end)
end)

describe("a shell within a shell", function()
    it("prompts with its folder, recalls lines, and leaves its parent alone", function()
        kit.scratch { ["sub/file"] = "" }
        local run = kit.run("shell", { "cd scratch\n", "type sub\n", keys.up, "\n", "exit\n" })
        expect(run.lines):same {
            "CraftOS 1.9", "> cd scratch", "scratch> type sub", "directory", "scratch> type sub", "directory",
            "scratch> exit",
        }
        expect(run.finished):eq(true)
        expect(shell.dir()):eq("")
    end)

    it("saves a dropped file without losing the typed text", function()
        kit.scratch()
        shell.setDir("scratch")
        local pieces = { "one", "two" }
        local file = {
            getName = function() return "drop" end, read = function() return table.remove(pieces, 1) end,
            close = function() end,
        }
        local run = kit.run("shell", { "xyz", { "file_transfer", { getFiles = function() return { file } end } } })
        expect(kit.read("scratch/drop")):eq("onetwo")
        expect(run.lines[#run.lines]):eq("scratch> xyz")
    end)
end)

describe("booting", function()
    local function boot(allowed)
        local path, helpPath, ran = shell.path(), help.path(), {}
        stub(settings, "get", function(name) return name == "shell.allow_startup" and allowed end)
        stub(shell, "execute", function(file) ran[#ran + 1] = not file:find("^/rom/") and file or nil end)
        os.run({ shell = shell }, "rom/startup.lua")
        shell.setPath(path)
        help.setPath(helpPath)
        return ran
    end

    after_each(function()
        fs.delete("startup")
        fs.delete("startup.lua")
    end)

    it("runs startup.lua, and then the files of the folder startup in order", function()
        for _, path in ipairs { "startup.lua", "startup/b c", "startup/.a", "startup/folder/skipped" } do
            kit.write(path, "")
        end
        expect(boot(true)):same { "startup.lua", "/startup/.a", "/startup/b c" }
        expect(boot(false)):same {}
    end)

    it("runs the file startup instead of startup.lua", function()
        kit.write("startup", "")
        kit.write("startup.lua", "")
        expect(boot(true)):same { "startup" }
    end)
end)
