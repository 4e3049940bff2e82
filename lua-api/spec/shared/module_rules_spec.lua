local kit = require("/spec/kit")

before_each(kit.reset)

describe("a layout", function()
    it("gives the library folders more names", function()
        kit.publish("k/cc-gui", "1.0", { ["main.lua"] = "return require('gui.util')", ["util.lua"] = "return 3" })
        kit.install("k/cc-gui")
        kit.setLayout("k/cc-gui", { names = { "gui" } })
        expect(kit.program("print(require('gui.main'))")):eq("3")
    end)

    it("keeps private files for the package and its dependents", function()
        kit.publish("k/farm", "1.0", { ["farm.lua"] = "print(require('config'))", ["config.lua"] = "return 'farm'" })
        kit.publish("k/door", "1.0", { ["door.lua"] = "print((pcall(require, 'config')))" })
        kit.publish("k/barn", "1.0",
            { ["barn.lua"] = "print(require('config'))", ["grin.json"] = '{"dependencies": "k/farm"}' })
        kit.install({ "k/farm", "k/door", "k/barn" })
        kit.setLayout("k/farm", { private = { "config.lua" } })
        expect(kit.run("farm") .. " " .. kit.run("door") .. " " .. kit.run("barn")):eq("farm false farm")
        expect(kit.program("print(require('farm.config')) print(os.loadAPI('config'))")):contains("farm\n")
            :contains("false")
    end)

    it("puts a submodule in its folder", function()
        kit.publish("k/Engine", "1.0", { ["init.lua"] = "return require(... .. '.core')", ["core.lua"] = "return 4" })
        kit.publish("k/game", "1.0", {
            ["game.lua"] = [[
                print(require("vendor.motor") .. fs.list(fs.getDir(shell.getRunningProgram()) .. "/vendor/motor")[1])
            ]],
            ["grin.json"] = '{"dependencies": "k/Engine"}',
        })
        kit.install("k/game")
        kit.setLayout("k/game", { submodules = { ["vendor/motor"] = "k/Engine" } })
        expect((kit.run("game"))):eq("4core.lua")
    end)
end)

describe("os.loadAPI", function()
    it("finds an installed library by its name, after the disk, in the version that the caller depends on", function()
        stub(_G, "touch", false)
        kit.publish("u/touch", "1.0", { touch = "tag = 1" })
        kit.publish("u/touch", "2.0", { ["touch.lua"] = "tag = 2" })
        local code = "os.loadAPI('touch') print(touch.tag)"
        kit.publish("u/app", "1.0", { ["app.lua"] = code, ["grin.json"] = '{"dependencies": "u/touch/1.0"}' })
        kit.install({ "u/app", "u/touch@2.0" })
        expect(kit.program(code) .. kit.run("app")):eq("21")
        kit.write("touch", "tag = 3")
        expect(kit.program(code)):eq("3")
    end)
end)

describe("a library", function()
    it("sees that its caller is require, as a file beside the program does", function()
        kit.publish("u/dual", "1.0", { ["lib/dual.lua"] = "return tostring(debug.getinfo(2).name)" })
        kit.install("u/dual")
        expect(kit.program("print(require('dual'))")):eq("require")
        expect(kit.program("print(grin.require('u/dual', 'dual'))")):eq("require")
    end)
end)

describe("a package's program", function()
    it("has require also when os.run or another shell starts it, and leaves none behind", function()
        kit.publish("u/app", "1.0", { ["bin/app.lua"] = "print(require('part'))", ["lib/part.lua"] = "return 'part'" })
        kit.install("u/app")
        expect(kit.program([[
            local path, shared = shell.resolveProgram("app"), { shell = shell }
            os.run({}, path)
            for _ = 1, 2 do
                loadfile(path, setmetatable(shared, { __index = _G }))()
            end
            print(rawget(shared, "require"))
        ]])):eq("part\npart\npart\nnil")
    end)
end)
