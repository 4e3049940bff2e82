local kit = require("/spec/kit")

before_each(kit.reset)

-- Publishes a release that has only its source archive.
local function sources(name, files, tag)
    kit.publish(name, tag or "1.0", files, { assets = {} })
end

local function filesOf(id)
    local paths = {}
    for path in pairs(kit.files("grin/packages/" .. id)) do
        paths[#paths + 1] = path
    end
    table.sort(paths)
    return table.concat(paths, " ")
end

local function warningsOf(spec, options)
    return table.concat(kit.install(spec, options).warnings, "\n")
end

local function installQuietly(spec, options)
    local change = kit.install(spec, options)
    expect(change.warnings):same({})
    return table.concat(change.notes, "\n")
end

local function useIndex(packages)
    kit.write("server/index.json", textutils.serialiseJSON({ packages = packages }))
    settings.set("grin.servers", "/server")
end

describe("the files of a source archive", function()
    local FILES = {
        ["farm.lua"] = "print(fs.open('art/logo.png', 'r').readAll() .. require('examples.plan'))",
        ["LICENSE.md"] = "Free", ["README.md"] = "Read me", ["shot.png"] = "x", ["art/logo.png"] = "logo ",
        ["docs/guide.txt"] = "x", ["spec/farm_spec.lua"] = "require('busted')", [".github/ci.yml"] = "x",
        ["examples/plan.lua"] = "return 'plan'", ["examples/other.lua"] = "print('test')", ["crops.nfp"] = "0",
    }

    it("leave out documentation, tests and pictures, unless the code names them", function()
        sources("u/farm", FILES)
        expect(installQuietly("u/farm"))
            :contains("programs farm; left out .github, README.md, docs, examples/other.lua")
        expect(filesOf("u/farm/1.0")):eq("LICENSE.md art/logo.png crops.nfp examples/plan.lua farm.lua")
        expect((kit.run("farm"))):eq("logo plan")
        expect(grin.info("u/farm").installed[1].layout.omit):contains("spec")
        expect(grin.verify()):same({})
    end)

    it("are all there with allFiles, and from get", function()
        sources("u/farm", FILES)
        kit.install("u/farm", { allFiles = true })
        expect(filesOf("u/farm/1.0")):contains("README.md")
        assert(grin.get("u/farm", "copy"))
        expect(kit.files("copy")):same(FILES)
    end)

    it("follow the lock, whatever the rules would say", function()
        sources("u/farm", FILES)
        kit.install("u/farm")
        kit.setLayout("u/farm", { omit = { "crops.nfp" } })
        fs.delete("grin/packages/u/farm")
        assert(grin.sync())
        assert(grin.upgrade())
        kit.install("u/farm")
        expect(fs.exists("grin/packages/u/farm/1.0/README.md")):eq(true)
        expect(fs.exists("grin/packages/u/farm/1.0/crops.nfp")):eq(false)
    end)

    it("keep a repository that is all examples", function()
        sources("u/lessons", { ["examples/one.lua"] = "print('one')", ["README.md"] = "x" })
        installQuietly("u/lessons")
        expect((kit.run("one"))):eq("one")
    end)

    it("are installed although the code is broken, minified or huge", function()
        sources("u/odd", {
            ["odd.lua"] = "local a=require('part')print(a)--[==[ require('gone')",
            ["part.lua"] = "return'fine'",
            ["broken.lua"] = "end end 'open [[ \\",
            ["table.lua"] = "return {" .. ("'k',"):rep(20000) .. "}",
        })
        installQuietly("u/odd")
        expect(filesOf("u/odd/1.0")):eq("broken.lua odd.lua part.lua table.lua")
    end)
end)

describe("the download", function()
    it("is not the installer or the documentation", function()
        kit.publish("u/one", "1.0", { ["one.lua"] = "print('sources')" },
            { assets = { ["install.lua"] = "http.get()" } })
        kit.publish("u/two", "1.0", {}, { assets = {
            ["two.lua"] = "print('asset')", ["docs.zip"] = kit.archive("zip", { ["a.html"] = "x", ["b.html"] = "y" }),
        } })
        installQuietly({ "u/one", "u/two" })
        expect(kit.run("one") .. " " .. kit.run("two")):eq("sources asset")
        expect(assert(grin.get("u/one", "copy")).files):same({ "install.lua" })
    end)

    it("has the name that it is required by", function()
        kit.publish("u/Sound", "1.0", {}, { assets = { ["sound-1.0.min.lua"] = "return {7}" } })
        kit.publish("u/both", "1.0", {}, { assets = { ["both.lua"] = "return {8}", ["both.min.lua"] = "return{9}" } })
        installQuietly({ "u/Sound", "u/both" })
        expect(kit.program("print(require('sound')[1] .. require('both')[1])")):eq("78")
    end)

    it("is the sources when the asset lacks its modules, or has no code", function()
        local program = "print(require('/lib/tune'))"
        kit.publish("u/play", "1.0", { ["play.lua"] = program, ["lib/tune.lua"] = "return 'la'" },
            { assets = { ["play.lua"] = program } })
        kit.publish("u/draw", "1.0", { ["draw.lua"] = "print('drawn')" },
            { assets = { ["textures.zip"] = kit.archive("zip", { ["a.png"] = "x", ["b.png"] = "y" }) } })
        installQuietly({ "u/play", "u/draw" })
        expect(kit.run("play") .. " " .. kit.run("draw")):eq("la drawn")
        expect(assert(grin.upgrade()).added):same({})
    end)
end)

describe("programs and modules", function()
    it("are found at the top, in bin, in lib and in src, all at once", function()
        sources("u/kit", {
            ["gfx.lua"] = "return 'top'", ["lib/helper.lua"] = "return 'lib'", ["src/deep.lua"] = "return 'src'",
            ["bin/one.lua"] = "print(1)", ["two.lua"] = "print(2)", ["src/three.lua"] = "print(3)",
        })
        installQuietly("u/kit")
        expect(kit.program("print(require('gfx') .. require('helper') .. require('deep'))")):eq("toplibsrc")
        expect(kit.run("one") .. kit.run("two") .. kit.run("three")):eq("123")
    end)

    it("are found in a collection's folders", function()
        sources("u/scripts", {
            ["src/Big Door/door.lua"] = "os.loadAPI('door/api/bars.lua') print(bars.draw())",
            ["src/api/bars.lua"] = "function draw() return '==' end",
        })
        installQuietly("u/scripts")
        expect((kit.run("door"))):eq("==")
    end)

    it("are found at any depth, with the files above them, if there is no code nearer the top", function()
        sources("u/plant", {
            ["v2/src/start/go.lua"] = "print(fs.open('/my-plant/config/mode.txt', 'r').readAll())",
            ["v2/src/config/mode.txt"] = "auto",
        })
        installQuietly("u/plant")
        expect((kit.run("go"))):eq("auto")
    end)

    it("come from a build that is committed beside its source", function()
        sources("u/Rock", {
            ["Rock"] = "-- #include parts\nreturn {}", ["Build/Rock"] = "return { 'built with its parts' }",
        })
        installQuietly("u/Rock")
        expect(kit.program("print(require('Rock')[1])")):eq("built with its parts")
    end)

    it("answer to the name of a top folder that was stripped", function()
        kit.publish("k/cc-widgets", "1.0", {}, { assets = { ["release.zip"] = kit.archive("zip", {
            ["gui/main.lua"] = "return require('gui.util')", ["gui/util.lua"] = "return 'util'",
        }) } })
        installQuietly("k/cc-widgets")
        expect(kit.program("print((require('gui.main')))")):eq("util")
    end)

    it("include a bundle whose functions stand in strings", function()
        sources("u/mover", { ["mover.lua"] = "local f = load([[\nfunction main() end\n]])\nreturn f(...)" })
        expect(installQuietly("u/mover")):contains("programs mover")
    end)

    it("are libraries if they only return a text or a number", function()
        sources("u/words", { ["words.lua"] = "return 'a'", ["letters.lua"] = "return 26" })
        expect(installQuietly("u/words")):contains("a library")
        expect(kit.program("print(require('words') .. require('letters'))")):eq("a26")
    end)

    it("do not lend a program's own modules to others", function()
        sources("u/door", { ["door.lua"] = "print((pcall(require, 'config')), (require('easing')))" })
        sources("u/easing", { ["easing.lua"] = "return 'eased'" })
        sources("u/farm", { ["farm.lua"] = "print((require('config')))", ["config.lua"] = "return 'wheat'" })
        installQuietly({ "u/door", "u/easing", "u/farm" })
        expect(kit.run("door"):gsub("%s+", " ") .. " " .. kit.run("farm")):eq("false eased wheat")
    end)

    it("clash with the ROM only if they are programs", function()
        sources("u/panels", { ["init.lua"] = "return { require('label') }", ["label.lua"] = "return {}" })
        installQuietly("u/panels")
    end)

    it("read the paths that their code spells, and leave the player's files alone", function()
        sources("u/CCEdit", {
            ["ed.lua"] = [[
                os.loadAPI("/usr/apis/keys2")
                print(keys2.name(), require("/edit/lib/text"), fs.list("/edit/syntax/" .. "")[1],
                    fs.exists("/etc/ed/config.lua"))
            ]],
            ["keys2.lua"] = "function name() return 'keys' end", ["lib/text.lua"] = "return 'text'",
            ["syntax/lua.lua"] = "return {}", ["config.lua"] = "return {}",
        })
        installQuietly("u/CCEdit")
        expect((kit.run("ed"):gsub("%s+", " "))):eq("keys text lua.lua false")
        expect(kit.program("print(fs.exists('/edit/lib/text.lua'))")):eq("false")
    end)
end)

describe("a startup", function()
    it("at the top of a source archive is off, and one in bin or an asset is on", function()
        sources("u/top", { ["startup.lua"] = "write('top ')" })
        sources("u/bin", { ["bin/startup.lua"] = "write('bin ')" })
        kit.publish("u/packed", "1.0", { ["startup.lua"] = "write('packed ')" })
        expect(installQuietly({ "u/top", "u/bin", "u/packed" })):contains("grin-get startup u/top on")
        expect((kit.screen(50, 5, kit.boot))):eq("bin packed")
    end)

    it("stays on through the upgrade of a package that 2.0.0 installed", function()
        sources("u/old", { ["startup.lua"] = "write('first')" })
        kit.install("u/old")
        kit.setLayout("u/old", nil)
        sources("u/old", { ["startup.lua"] = "write('second')" }, "2.0")
        assert(grin.upgrade())
        expect((kit.screen(50, 5, kit.boot))):eq("second")
    end)
end)

describe("dependencies that are not declared", function()
    it("are added from the index that provides them, and named", function()
        useIndex({ crypto = { from = "u/ciphers", provides = { "cipher" } } })
        sources("u/ciphers", { ["cipher/rot.lua"] = "return 'rot'" })
        sources("u/net", { ["net.lua"] = "print((require 'cipher.rot'))", ["rot.lua"] = "return 'mine'" })
        expect(installQuietly("u/net")):contains("u/net needs u/ciphers, so that is added.")
        expect((kit.run("net"))):eq("rot")
        assert(grin.remove("u/net"))
        expect(kit.installed()):eq("")
    end)

    it("include a submodule at its commit, if the code uses it", function()
        local commit = kit.github.tag("v/coins", "old", { ["init.lua"] = "return 'old coins'" })
        kit.github.tag("v/coins", "new", { ["init.lua"] = "return 'new coins'" })
        sources("u/shop", {
            ["shop.lua"] = "print((require('vendor.money')))",
            [".gitmodules"] = '[submodule "m"]\n\tpath = vendor/money\n\turl = git@github.com:v/coins.git\n'
                .. '[submodule "t"]\n\tpath = stubs\n\turl = https://github.com/v/stubs\n',
            ["vendor/money"] = "Subproject commit " .. commit, ["stubs"] = "Subproject commit " .. commit,
        })
        expect(installQuietly("u/shop")):contains("u/shop has the submodule v/coins, so that is added.")
        expect(kit.installed()):eq("u/shop/1.0 v/coins/" .. commit)
        expect((kit.run("shop"))):eq("old coins")
    end)

    it("come from a recipe, which takes nothing away from user/repo", function()
        useIndex({ game = {
            from = "u/game", include = { "/game.lua", "engine/**" }, lib = { "engine" }, dependencies = { "u/lib" },
        } })
        kit.library("u/lib", "1.0")
        sources("u/game", { ["game.lua"] = "print(1)", ["editor.lua"] = "print(2)", ["engine/rays.lua"] = "return 3" })
        installQuietly("u/game")
        expect(kit.installed()):eq("u/game/1.0 u/lib/1.0")
        expect(kit.run("editor") .. kit.program("print((require('rays')))")):eq("23")
    end)

    it("cannot be placed outside Grin's folder by a manifest", function()
        kit.library("u/lib", "1.0")
        kit.library("u/sly", "1.0", { from = "u/lib", at = "/" })
        expect(warningsOf("u/sly")):contains("only you may decide. Try: grin-get install u/lib --at /")
        expect(fs.exists("lib")):eq(false)
    end)
end)

describe("a warning", function()
    it("says that there is nothing to run or require", function()
        sources("u/notes", { ["notes.txt"] = "x", ["install.lua"] = "http.get('https://example.invalid')" })
        expect(warningsOf("u/notes")):contains("u/notes has nothing to run or require")
    end)

    it("names a module that nothing has, unless the code can do without it", function()
        sources("u/app", { ["app.lua"] = [[
            local function main() return require("gone.part") end
            if jit then require("ffi") end
            local json = textutils or require("json")
            pcall(require, "maybe") pcall(function() require("perhaps") end)
            local function faster() return require("lpeg") end
            package.preload["inner"] = print
            require("inner") require("cc.expect") -- require("commented")
        ]], ["build.lua"] = "require('lfs')" })
        expect(warningsOf("u/app")):eq("u/app loads gone.part in app.lua, and no installed package has that module.")
    end)

    it("is only a note when one program of a large collection lacks a module", function()
        local files = { ["chat.lua"] = "require('gone')" }
        for number = 1, 7 do
            files["tool" .. number .. ".lua"] = "print(1)"
        end
        sources("u/scripts", files)
        expect(installQuietly("u/scripts")):contains("Some parts of u/scripts load gone")
    end)

    it("offers to leave out a plug-in that cannot load", function()
        sources("u/hub", {
            ["hub.lua"] = "for _, file in ipairs(fs.list('mods')) do require('mods.' .. file:sub(1, -5)) end",
            ["mods/good.lua"] = "print('good')", ["mods/bad.lua"] = "require('/elsewhere/x')",
        })
        local line = warningsOf("u/hub"):match("Try: (.*)")
        expect(line):eq("grin-get install u/hub --ignore mods/bad.lua")
        kit.run(line)
        expect((kit.run("hub"))):eq("good")
    end)

    it("is given for a plug-in whose folder's name reaches fs.list through a variable", function()
        sources("u/hub", {
            ["hub.lua"] = "local function all(d) for _, f in ipairs(fs.list(d)) do require(f) end end all('plugins')",
            ["plugins/bad.lua"] = "require('/elsewhere/x')",
        })
        expect(warningsOf("u/hub")):contains("--ignore plugins/bad.lua")
    end)

    it("names a submodule that cannot be had, and a Git LFS pointer", function()
        sources("u/big", {
            ["big.lua"] = "require('ext.thing') fs.open('song.dfpwm', 'rb')",
            [".gitmodules"] = "[submodule \"e\"]\npath = ext\nurl = https://example.invalid/ext.git",
            ["song.dfpwm"] = "version https://git-lfs.github.com/spec/v1\noid sha256:" .. ("0"):rep(64) .. "\nsize 9\n",
        })
        local warnings = warningsOf("u/big")
        expect(warnings):contains("lacks its submodule ext")
        expect(warnings):contains("Git LFS pointers in place of song.dfpwm")
    end)

    it("names a lone submodule that cannot be had, although no code spells it", function()
        sources("u/app", { ["app.lua"] = "print(1)", [".gitmodules"] = "[submodule]\npath = ext\nurl = /ext.git" })
        expect(warningsOf("u/app")):contains("lacks its submodule ext")
    end)

    it("says that a package has to be built, or is a data pack", function()
        sources("u/shop", { ["src/main.lua"] = "--#include 'fonts.lua'\nprint(font)" })
        sources("u/art", {
            ["art.lua"] = "load2('res.font')", ["res/font.rif"] = "x", ["Makefile"] = "all: fonts",
        })
        sources("u/bios", { ["pack.mcmeta"] = "{}", ["data/computercraft/lua/bios.lua"] = "print(1)" })
        expect(warningsOf("u/shop")):contains("has to be built first: src/main.lua")
        expect(warningsOf("u/art")):contains("has to be built first: res/font.rif")
        expect(warningsOf("u/bios")):contains("is a data pack")
    end)

    it("says that a build has yet to join the files, or to make one that the code runs", function()
        local parser = "function new() end"
        sources("u/make", { ["make.lua"] = "local p = Parser.new()", ["core/Parser.lua"] = parser, ["Makefile"] = "" })
        sources("u/vm", { ["vm.lua"] = "shell.run('asm/build/load.lua')", ["build.xml"] = "" })
        sources("u/fine", {
            ["fine.lua"] = "os.loadAPI('core/Parser.lua') local p = Parser.new()", ["core/Parser.lua"] = parser,
            ["Makefile"] = "",
        })
        expect(warningsOf("u/make")):contains("has to be built first: make.lua")
        expect(warningsOf("u/vm")):contains("has to be built first: asm/build/load.lua")
        installQuietly("u/fine")
    end)

    it("names an emulator's graphics mode, unless the code can do without it", function()
        sources("u/boy", { ["boy.lua"] = "term.setGraphicsMode(true)" })
        sources("u/either", { ["either.lua"] = "if term.setGraphicsMode then term.setGraphicsMode(true) end" })
        expect(warningsOf("u/boy")):contains("it uses term.setGraphicsMode in boy.lua")
        installQuietly("u/either")
    end)

    it("is not given for code that the author has switched off", function()
        sources("u/desk", {
            ["startup.lua"] = "dofile('/sys/boot.lua')\ndo return end\nfunction rednet.run() end",
            ["sys/boot.lua"] = "",
        })
        installQuietly("u/desk")
    end)

    it("offers --at / for an operating system, and is not repeated there", function()
        sources("u/tinyos", {
            ["startup.lua"] = "dofile('/sys/boot.lua')", ["sys/boot.lua"] = "function _G.loadfile() end",
        })
        expect(warningsOf("u/tinyos@^1", { dryRun = true })):contains('Try: grin-get install "u/tinyos@^1" --at /')
        installQuietly("u/tinyos", { at = "/" })
        expect(fs.exists("sys/boot.lua")):eq(true)
        sources("u/deepos", {
            ["src/startup.lua"] = "dofile('/os/boot.lua')", ["src/os/boot.lua"] = "function _G.loadfile() end",
        })
        expect(warningsOf("u/deepos", { dryRun = true })):contains("Try: grin-get install u/deepos --export src --at /")
    end)
end)

describe("code that expects its installer's layout", function()
    it("finds its own folder under the repository's bare name", function()
        sources("u/shop", {
            ["shop.lua"] = "local root = 'shop'\ndofile(fs.combine(root, 'src', 'till.lua'))",
            ["src/till.lua"] = "print('till')",
        })
        installQuietly("u/shop")
        expect((kit.run("shop"))):eq("till")
    end)

    it("finds a module that the installer would have moved", function()
        sources("u/app", { ["app.lua"] = "print((require('parts/net/card')))", ["net/parts/card.lua"] = "return 'c'" })
        installQuietly("u/app")
        expect((kit.run("app"))):eq("c")
    end)

    it("starts from a boot file among its modules", function()
        sources("u/desk", { ["core/boot.lua"] = "print('up')", ["example.lua"] = "print('example')" })
        expect(installQuietly("u/desk")):contains("programs boot; left out example.lua")
        expect((kit.run("boot"))):eq("up")
    end)

    it("may write a startup, although Grin has a folder of that name", function()
        sources("u/door", { ["door.lua"] = [[
            print(fs.exists("/startup"))
            fs.delete("startup")
            local file = fs.open("startup", "w") file.write("-- door") file.close()
        ]] })
        installQuietly("u/door")
        kit.write("startup/mine.lua", "")
        expect((kit.run("door"))):eq("false")
        expect(kit.read("startup/door.lua")):eq("-- door")
        expect(fs.exists("startup/mine.lua")):eq(true)
    end)
end)

describe("a library in a folder", function()
    it("is found by os.loadAPI from any program, if the path names the package", function()
        sources("u/Gui", { ["Gui.lua"] = "name = 'gui'", ["button.lua"] = "name = 'button'" })
        installQuietly("u/Gui")
        expect(kit.program([[
            os.loadAPI("Gui/button.lua") os.loadAPI("/apis/Gui")
            printError = function() end
            print(("%s %s %s %s"):format(button.name, Gui.name, os.loadAPI("mine/button.lua"), fs.exists("Gui")))
            os.unloadAPI("button") os.unloadAPI("Gui")
        ]]):match("[^\n]*$")):eq("button gui false false")
    end)

    it("is found by os.loadAPI beside a collection's programs, which are not", function()
        sources("u/turtles", { ["nav/route.lua"] = "function to() end", ["nav/travel.lua"] = "print('going')" })
        installQuietly("u/turtles")
        expect(kit.program([[
            printError = function() end
            print(("%s %s"):format(os.loadAPI("route"), os.loadAPI("travel")))
            os.unloadAPI("route")
        ]]):match("[^\n]*$")):eq("true false")
    end)

    it("is added from the index, where an installer would have downloaded it", function()
        sources("u/ink", { ["ink.lua"] = "return 'ink'" })
        sources("u/pen", { ["pen.lua"] = "name = 'pen'" })
        sources("u/app", {
            ["app.lua"] = "os.loadAPI('/apis/pen') print(require('/libs/ink') .. ' ' .. pen.name) os.unloadAPI('pen')",
        })
        useIndex({ ink = { from = "u/ink", provides = { "ink" } }, pen = { from = "u/pen", provides = { "pen" } } })
        installQuietly("u/app")
        expect((kit.run("app"))):eq("ink pen")
    end)
end)

describe("a repository's own installer", function()
    local BROKEN = "require('generated')"
    local SCRIPT = "-- http\nlocal file = fs.open('made.txt', 'w') file.write('made') file.close()"

    local function offerFor(readme)
        sources("u/app", { ["app.lua"] = BROKEN, ["README.md"] = readme })
        return warningsOf("u/app", { dryRun = true }):match("own installer%. Try: grin%-get (.*)")
    end

    local function answering(key, line)
        local printed
        parallel.waitForAny(function()
            printed = kit.run(line)
        end, function()
            while true do
                os.queueEvent("char", key)
                sleep(0.05)
            end
        end)
        -- This takes the key presses that are left over.
        sleep(0)
        return printed
    end

    it("is offered from the README, with nothing that a shell would act on", function()
        local run = "wget run https://example.invalid/u/app/get.lua"
        for readme, line in pairs({
            ["```\r\n$ " .. run .. " beta\r\n```"] = run .. " beta",
            ["Type " .. run .. " and wait."] = run,
            ["`pastebin run Other123`, then <code>" .. run .. "</code>"] = run,
            [run .. " x; reboot"] = run,
            ["pastebin get Ab12Cd34 installer\ninstaller"] = "pastebin run Ab12Cd34",
            ["wget https://example.invalid/a.zip\nUse `pastebin get Ab12Cd34 app`."] = "pastebin get Ab12Cd34 app",
            ["wget run https://example.invalid/a;b\npastebin run CODE\nwget"] = false,
        }) do
            kit.reset()
            expect(offerFor(readme) or false):eq(line)
        end
    end)

    it("is offered from the release's assets, and when the package does not fit", function()
        kit.publish("u/big", "1.0", { ["big.lua"] = ("-"):rep(fs.getCapacity("/")) }, {
            assets = { ["install.lua"] = SCRIPT },
        })
        kit.refused(grin.install, "u/big"):contains("/releases/download/1.0/install.lua")
    end)

    it("is not offered for a package that works", function()
        sources("u/app", { ["app.lua"] = "print(1)", ["install.lua"] = SCRIPT })
        expect(installQuietly("u/app"):find("installer")):eq(nil)
    end)

    it("runs in place of the plain install after a yes, and only then", function()
        sources("u/app", { ["app.lua"] = BROKEN, ["install.lua"] = SCRIPT, ["uninstall.lua"] = "-- http" })
        expect(answering("n", "grin-get install u/app")):contains("Run that installer instead?")
        expect(kit.installed()):eq("u/app/1.0")
        expect(fs.exists("made.txt")):eq(false)
        assert(grin.remove("u/app"))
        answering("y", "grin-get install u/app")
        expect(kit.read("made.txt")):eq("made")
        expect(kit.installed():match("^wget/%S+$")):eq(kit.installed())
    end)
end)

describe("one program of many", function()
    local function publishCollection()
        sources("u/all", {
            ["paint2.lua"] = "print((require('lib.brush')))", ["lib/brush.lua"] = "return 'brush'",
            ["movie.lua"] = "fs.open('frames/' .. 1, 'r')", ["frames/1"] = ("x"):rep(fs.getCapacity("/")),
            ["LICENSE"] = "Free",
        })
    end

    it("is taken with what it uses", function()
        publishCollection()
        installQuietly("u/all", { program = "paint2" })
        expect(filesOf("u/all/1.0")):eq("LICENSE lib/brush.lua paint2.lua")
        expect((kit.run("paint2"))):eq("brush")
        kit.refused(grin.install, "u/all", { program = "pain" })
            :contains("no program called pain. It has movie, paint2.")
    end)

    it("is offered when the whole does not fit", function()
        publishCollection()
        kit.refused(grin.install, "u/all"):matches("movie %(%d+ kB%), paint2 %(2 kB%)%.\n"
            .. "Try: grin%-get install u/all %-%-program paint2$")
    end)

    it("is offered when it is a library beside a file that does not fit", function()
        sources("u/synth", { ["synth.lua"] = "return {}", ["song.xm"] = ("x"):rep(fs.getCapacity("/")) })
        kit.refused(grin.install, "u/synth"):contains("Try: grin-get install u/synth --program synth")
    end)

    it("may be a role, which brings the shared launcher and no other role", function()
        sources("u/plant", {
            ["setup2.lua"] = "for _, role in ipairs({ 'pump', 'panel' }) do print(fs.exists(role .. '/main')) end",
            ["pump/main"] = "require('common.log')", ["pump/parts.lua"] = "return {}",
            ["panel/main"] = "require('common.draw')",
            ["common/log.lua"] = "return {}", ["common/draw.lua"] = "return {}",
        })
        installQuietly("u/plant", { program = { "pump" } })
        expect(filesOf("u/plant/1.0")):eq("common/log.lua pump/main pump/parts.lua setup2.lua")
        expect((kit.run("setup2"))):eq("true\nfalse")
    end)
end)
