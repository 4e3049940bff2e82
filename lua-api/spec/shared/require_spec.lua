local kit = require("/spec/kit")

before_each(kit.reset)

describe("require", function()
    it("finds an installed library from any folder, after the program's own modules", function()
        kit.publish("u/kit", "1.0", { ["lib/ui/init.lua"] = "return { ... }", ["lib/util.lua"] = "return 'theirs'" })
        kit.install("u/kit")
        kit.write("far/away/util.lua", "return 'mine'")
        shell.setDir("rom")
        expect(kit.program("print(require('util'), table.unpack(require('ui')))", "far/away/go.lua"):gsub("%s+", " "))
            :eq("mine ui /grin/packages/u/kit/1.0/lib/ui/init.lua")
    end)

    it("gives each package the version that it resolved to", function()
        kit.library("u/lib", "1.0")
        kit.library("u/lib", "2.0")
        for name, range in pairs({ old = "^1", new = "^2" }) do
            kit.publish("u/" .. name, "1.0", {
                ["lib/" .. name .. ".lua"] = "return function() return require('lib') end",
                ["grin.json"] = ('{"dependencies": {"u/lib": "%s"}}'):format(range),
            })
        end
        kit.install({ "u/old", "u/new" })
        expect(kit.program([[
            local old, new = require("old")(), require("new")()
            print(old.tag .. " " .. new.tag .. " " .. tostring(new == require("lib")))
            print(tostring(old == grin.require("u/lib/1.0", "lib")))
        ]])):eq("1.0 2.0 true\ntrue")
    end)

    it("gives a package's program its own library, even of the same name, and its true path", function()
        kit.publish("u/app", "1.0", {
            ["bin/app.lua"] = "print(require('app') .. ' ' .. shell.getRunningProgram())",
            ["lib/app.lua"] = "return 'library'",
        })
        kit.install("u/app")
        expect((kit.run("app"))):eq("library grin/packages/u/app/1.0/bin/app.lua")
    end)

    it("lets a library edit package.path from its loader's arguments, and keeps that from the program", function()
        kit.publish("u/Frames", "1.0", {
            ["Frames/init.lua"] = "package.path = '/' .. fs.getDir(select(2, ...)) .. '/parts/?.lua;' .. package.path "
                .. "shared = 1 return require('main')",
            ["Frames/parts/main.lua"] = "return { from = 'library' }",
        })
        kit.install("u/Frames")
        kit.write("main.lua", "return { from = 'player' }")
        expect(kit.program([[
            print(require("frames").from .. " " .. require("main").from .. " " .. shared)
            print(tostring(require("Frames") == require("frames")))
        ]])):eq("library player 1\ntrue")
    end)

    it("knows an exported folder by its repository's name", function()
        kit.publish("u/crypto", "1.0",
            { ["src/init.lua"] = "return require('crypto.sum')", ["src/sum.lua"] = "return 7" })
        kit.install("u/crypto", { export = "src" })
        expect(kit.program("print(require('crypto'))")):eq("7")
    end)

    it("lets a library reach a module of the program, and loads afresh for each program", function()
        kit.publish("u/app", "1.0", { ["lib/app.lua"] = "print('loaded') return require('config')" })
        kit.install("u/app")
        kit.write("config.lua", "return 5")
        for _ = 1, 2 do
            expect(kit.program("print(require('app'))")):eq("loaded\n5")
        end
    end)

    it("fails as usual for what nobody has, and passes on a library's syntax error", function()
        kit.publish("u/bad", "1.0", { ["lib/bad.lua"] = "this is not Lua" })
        kit.install("u/bad")
        expect.error(require, "nothing"):contains("module 'nothing' not found"):contains("no installed package")
        expect.error(require, "bad"):contains("bad.lua:1")
        expect.error(grin.require, "u/none", "x"):contains("u/none is not installed")
        expect.error(grin.require, "u/bad", "x"):contains("module 'x' not found")
    end)
end)

describe("getPackageAPI inside a package", function()
    it("takes a bare name to mean the version that the package resolved to", function()
        kit.publish("u/base", "1.0", { ["lib/base"] = "tag = 'one'" })
        kit.publish("u/base", "2.0", { ["lib/base"] = "tag = 'two'" })
        kit.publish("u/app", "1.0", {
            ["grin.json"] = '{"dependencies": "u/base/1.0"}',
            ["lib/inner"] = "function base() return grin.getPackageAPI('u/base', 'base') end",
            ["bin/app"] = "print(grin.getPackageAPI('U/Base', 'base').tag "
                .. ".. grin.getPackageAPI(__package, 'inner').base().tag)",
        })
        kit.install({ "u/app", "u/base@2.0" })
        expect((kit.run("app"))):eq("oneone")
        expect(grin.getPackageAPI("u/base", "base").tag):eq("two")
    end)
end)
