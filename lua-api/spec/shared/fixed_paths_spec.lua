local kit = require("/spec/kit")

local PATHS = { ["lib/f"] = "parts/f.lua", app = ".", data = "data", ["logo.nfp"] = "logo.nfp", ["tool"] = "parts/t" }

-- Installs a package whose program `app` is this code.
local function install(code, files)
    files = files or {}
    files["grin.json"] = '{"bin": "bin", "lib": "lib"}'
    files["bin/app.lua"] = code
    files["parts/f.lua"] = "function hello() return fs.exists('data/a.txt') end return 'f'"
    files["parts/t.lua"] = "print('tool ' .. table.concat({ ... }, ','))"
    files["data/a.txt"] = "shipped"
    files["data/deep/b.txt"] = "b"
    files["logo.nfp"] = "0f"
    kit.publish("u/app", "1.0", files)
    kit.install("u/app")
    kit.setLayout("u/app", { paths = PATHS })
end

local function run(line)
    local output, ok = kit.run(line or "app")
    assert(ok, output)
    return (output:gsub("%s+", " "))
end

before_each(kit.reset)

describe("a package's fixed paths", function()
    it("are read by fs, io and the ROM's readers, from any folder", function()
        install([[
            local here = "/" .. shell.dir()
            print(fs.open("/data/a.txt", "r").readAll(), io.open(shell.resolve("data/a.txt")):read("*a"),
                io.lines(here .. "/data/a.txt")(), fs.isDir("data"), fs.exists("data/none"), fs.getSize("data/a.txt"),
                fs.attributes("app/data").isDir, table.concat(fs.list("data"), ","), fs.find("data/*/?.txt")[1],
                fs.find("*.nfp")[1], paintutils.loadImage("logo.nfp")[1][2], fs.exists("parts/f.lua"))
        ]])
        local expected = "shipped shipped shipped true false 7 true a.txt,deep data/deep/b.txt logo.nfp 32768 false"
        expect(run()):eq(expected)
        shell.setDir("rom/programs")
        expect(run()):eq(expected)
    end)

    it("are loaded and run", function()
        install([[
            os.loadAPI("lib/f")
            os.loadAPI("/tool")
            print(f.hello(), type(tool), t, require("/lib/f"), require("app.parts.f"), dofile("app/parts/f.lua"),
                loadfile("lib/f")(), shell.resolveProgram("tool"))
            shell.run("tool a", '"b c"')
            shell.execute("/app/parts/t", "d e")
            os.run({}, "tool", "f")
            _G.f, _G.tool, _G.hello = nil, nil, nil
        ]])
        expect(run()):eq("tool true table nil f f f f grin/packages/u/app/1.0/parts/t.lua tool a,b c tool d e tool f")
    end)

    it("hold in coroutines, in loaded chunks and in a require of the package's own making", function()
        install([[
            local code = "return fs.exists('data/a.txt')"
            local function own() return setmetatable({}, { __index = _G }) end
            print(coroutine.wrap(fs.exists)("data"), load(code)(), loadstring(code)(), load(code, "x", "t", own())(),
                setfenv(loadstring(code), own())(), dofile("app/check.lua"), load("return fs", "x", "t", {})())
            package.path = "/app/parts/?.lua"
            print(require("f"))
            package.path = "/rom/modules/main/?.lua"
            local first, second = own(), own()
            first.require = require("cc.require").make(first, "/")
            second.require = dofile("rom/modules/main/cc/require.lua").make(second, "/")
            print(first.require("app.check"), second.require("helper"))
        ]], { ["check.lua"] = "return fs.exists('data')", ["lib/helper.lua"] = "return require('/lib/f')" })
        expect(run()):eq("true true true true true true nil f true f")
    end)

    it("hold in its modules, APIs and startup, and not for the program that uses them", function()
        install("", {
            ["lib/has.lua"] = "function has() return fs.exists('data') end return has",
            ["bin/startup.lua"] = "print(fs.exists('data'))",
        })
        kit.write("mine.lua", [[
            os.loadAPI("has")
            print(_G.has.has(), require("has")(), fs.exists("data"), (pcall(require, "/lib/f")), fs == _G.fs)
            _G.has = nil
        ]])
        expect(run("mine")):eq("true true false false true")
        expect(run("/grin/bin/grin-startup.lua")):eq("true")
    end)

    it("give way to files on the disk, and list a folder that is in both places", function()
        install([[
            print(fs.open("data/a.txt", "r").readAll(), table.concat(fs.list("data"), ","), require("/lib/f"),
                require("data.mod"))
            fs.copy("data", "copy")
        ]])
        kit.writeAll("", { ["data/a.txt"] = "mine", ["data/mod.lua"] = "return 1", ["lib/f.lua"] = "return 2" })
        expect(run()):eq("mine a.txt,deep,mod.lua 2 1")
        expect(kit.files("copy")):same({ ["a.txt"] = "mine", ["mod.lua"] = "return 1", ["deep/b.txt"] = "b" })
    end)

    it("send writes to the disk, and never change the package", function()
        install([[
            fs.delete("data")
            fs.move("logo.nfp", "moved.nfp")
            fs.makeDir("data/deep")
            for path, mode in pairs({ ["data/a.txt"] = "a", ["data/deep/b.txt"] = "w" }) do
                local file = fs.open(path, mode)
                file.write("!")
                file.close()
            end
        ]])
        run()
        expect(kit.files("data")):same({ ["a.txt"] = "shipped!", ["deep/b.txt"] = "!" })
        expect(kit.read("moved.nfp")):eq("0f")
        expect(grin.verify()):same({})
    end)

    it("are never the program's argument", function()
        install("print(fs.exists(shell.resolve(...)), fs.exists('data/deep'), require('/lib/f'))")
        expect(run("app data/a.txt")):eq("false true f")
        expect(run("app lib/f")):eq("false true f")
        local output = kit.screen(50, 5, os.run, { shell = shell }, shell.resolveProgram("app"), "logo.nfp")
        expect(output):contains("false")
    end)

    it("are hidden from a player's program that the package runs", function()
        install([[
            local function inheriting() return setmetatable({}, { __index = _ENV }) end
            shell.run("mine.lua")
            os.run({ shell = shell, fs = fs }, "mine.lua")
            loadfile("mine.lua", nil, _ENV)()
            load(fs.open("mine.lua", "r").readAll(), "=buffer", "t", inheriting())()
            dofile("mine.lua")
        ]])
        kit.write("mine.lua", "print(fs.exists('data') or pcall(require or error, '/lib/f') and 'required')")
        expect(run()):eq("false false false false false")
    end)

    it("leave what the package assigns to globals and to fs as it was", function()
        stub(fs, "exists", fs.exists)
        local exists = fs.exists
        install([[
            local before = fs.exists
            function fs.exists(path) return path == "magic" or before(path) end
            load("shared = 1")()
            settings = { 1, 2 }
            print(fs.exists("data"), _G.shared, #settings)
            shell.run("mine.lua")
            fs.exists, _G.shared = before, nil
        ]])
        kit.write("mine.lua", "print(fs.exists('magic'), fs.exists('data'))")
        expect(run()):eq("true 1 2 true false")
        expect(fs.exists):eq(exists)
    end)

    it("leave alone a require of another design", function()
        install([[
            local system = { package = { loaders = {}, path = "?.lua" } }
            loadfile("lib/f", nil, setmetatable(system, { __index = _G }))()
            for _, loader in ipairs(system.package.loaders) do print((loader("nothing"))) end
        ]])
        expect(run()):eq("nil")
    end)

    it("hold when the package replaces the whole of fs", function()
        stub(_G, "fs", fs)
        install([[
            local inner = fs
            local function exists(path) return (inner.exists(path)) end
            _G.fs = setmetatable({ exists = exists }, { __index = inner })
            print(fs.exists("data"), fs.exists("none"))
        ]])
        expect(run()):eq("true false")
    end)
end)
