-- Tests repositories with no manifest whose code, or whose README, expects files where Grin does not put them.
local kit = require("/spec/kit")

before_each(kit.reset)

local function install(name, files)
    kit.publish(name, "1.0", files, { assets = {} })
    local change = kit.install(name)
    expect(change.warnings):same({})
    return table.concat(change.notes, "\n")
end

describe("a path that starts with a variable", function()
    it("is found when it is joined or combined", function()
        install("u/hud", {
            ["hud.lua"] = "local BASE = '/overlay'\ndofile(BASE .. '/parts/a.lua')\ndofile(fs.combine(BASE, 'b.lua'))\n"
                .. "print(fs.open(BASE .. '/config.txt', 'r').readAll())",
            ["parts/a.lua"] = "write('a')", ["b.lua"] = "write('b')", ["config.txt"] = "c",
        })
        expect((kit.run("hud"))):eq("abc")
    end)

    it("is the player's own if it has a common name and the code asks whether it exists", function()
        install("u/hud", {
            ["hud.lua"] = "local DATA = '/saved'\nprint(fs.exists(DATA .. '/config.lua'))",
            ["config.lua"] = "return {}",
        })
        expect((kit.run("hud"))):eq("false")
    end)
end)

describe("a module that the player is meant to copy from a sample", function()
    it("is the sample until there is a copy", function()
        local notes = install("u/till", {
            ["src/till.lua"] = "print(require('prices').tea)", ["src/prices-example.lua"] = "return { tea = 1 }",
        })
        expect(notes):contains("u/till uses its sample src/prices-example.lua until you copy that to /prices.lua")
        expect((kit.run("till"))):eq("1")
        kit.write("prices.lua", "return { tea = 2 }")
        expect((kit.run("till"))):eq("2")
    end)

    it("may be in a sample folder, or have the word after its extension", function()
        install("u/till", {
            ["till.lua"] = "print(require('etc.shop').name .. require('key').code)",
            ["sample_etc/shop.lua"] = "return { name = 'a' }", ["key.lua.template"] = "return { code = 'b' }",
        })
        expect((kit.run("till"))):eq("ab")
    end)
end)

describe("a library that expects a folder at the top of the disk", function()
    it("is required by that folder's name, if that starts with the repository's", function()
        install("u/spark", {
            ["main.lua"] = "return { require('/spark_engine/draw'), require('/disk/tint') }",
            ["draw.lua"] = "return 'drawn'", ["tint.lua"] = "return 'red'",
        })
        kit.write("game.lua", "print(require('/spark_engine/main')[1], (pcall(require, '/disk/tint')))")
        expect((kit.run("game"))):contains("drawn"):contains("false")
    end)
end)

describe("a collection with a folder for each part", function()
    it("finds a module that its installer would have gathered in a folder of libraries", function()
        install("u/parts", {
            ["top/tally.lua"] = "print(require('apis/jobs').n)", ["sched/jobs.lua"] = "return { n = 3 }",
        })
        expect((kit.run("tally"))):eq("3")
    end)

    it("gets a warning if more than a few of its programs lack a module", function()
        local files = { ["sort.lua"] = "print(1)", ["till/sell.lua"] = "require('gone')" }
        kit.publish("u/parts", "1.0", files, { assets = {} })
        expect(kit.install("u/parts").warnings[1]):contains("loads gone in till/sell.lua")
    end)
end)

describe("a submodule that is Grin", function()
    it("is the running Grin", function()
        local commit = kit.github.tag("Team-CC-Corp/Grin", "old", { ["lib/argparse"] = "function new() end" })
        install("u/vm", {
            ["bin/vm.lua"] = "local top = fs.combine(shell.getRunningProgram(), '../..')\n"
                .. "print(table.concat(fs.list(fs.combine(top, 'grin/lib')), ' '))",
            [".gitmodules"] = '[submodule "g"]\n\tpath = grin\n\turl = https://github.com/Team-CC-Corp/Grin.git\n',
            ["grin"] = "Subproject commit " .. commit,
        })
        expect((kit.run("vm"))):contains("argparse")
    end)
end)

describe("a release with several assets that could be the package", function()
    it("is refused with an offer of the repository's installer", function()
        kit.publish("u/pair", "1.0", { ["README.md"] = "pastebin run Ab12Cd34", ["a.lua"] = "print(1)" }, {
            assets = { ["host.lua"] = "print(1)", ["guest.lua"] = "print(2)" },
        })
        kit.refused(grin.install, "u/pair")
            :contains("--asset NAME.\nu/pair has its own installer. Try: grin-get pastebin run Ab12Cd34")
    end)
end)
