-- Packages whose files are put outside grin/packages with the option `at`.
local kit = require("/spec/kit")

local RECORD = "grin/packages/u/os/.placed-1/record"

-- Everything on the disk that is not in Grin's folder.
local function outside()
    local files = kit.files()
    for path in pairs(files) do
        if path:find("^grin/") or path == "grin" then
            files[path] = nil
        end
    end
    return files
end

local function installAt(folder, name)
    return kit.install(name or "u/os", { at = folder })
end

local function problems()
    local found = {}
    for index, problem in ipairs(assert(grin.verify())) do
        found[index] = problem.path .. " " .. problem.problem
    end
    table.sort(found)
    return found
end

describe("a package with at", function()
    before_each(function()
        kit.reset()
        kit.publish("u/os", "1", { ["os.lua"] = "print('os')", ["sys/a.lua"] = "1", ["sys/deep/b.cfg"] = "1" })
    end)

    it("is placed, listed, described and removed without trace", function()
        installAt("/apps/os")
        expect(outside()):same({
            ["apps/os/os.lua"] = "print('os')", ["apps/os/sys/a.lua"] = "1", ["apps/os/sys/deep/b.cfg"] = "1",
        })
        local package = grin.list()[1]
        expect({ package.at, package.path, package.bin[1] }):same({ "/apps/os", "apps/os", "/apps/os" })
        expect(grin.info("u/os").installed[1].size):eq(8 * 500)
        expect(kit.run("os")):eq("os")
        expect(grin.packageFromExecutable("apps/os/os.lua")):eq("u/os/1")
        expect(grin.packageFromExecutable("apps/os/mine.lua")):eq(nil)

        assert(grin.remove("u/os"))
        expect(outside()):same({})
        expect(fs.exists("grin/packages/u")):eq(false)
        expect(shell.path():find("apps")):eq(nil)
        assert(grin.undo())
        expect(kit.read("apps/os/sys/a.lua")):eq("1")
    end)

    it("writes the same record on both engines", function()
        kit.write("os.lua", "mine")
        installAt("/")
        expect(kit.read(RECORD)):eq(table.concat({
            "at /", "folder /sys", "folder /sys/deep", "file 7f04a8ee 11 /os.lua",
            "file 83dcefb7 1 /sys/a.lua", "file 83dcefb7 1 /sys/deep/b.cfg", "displaced 1 /os.lua", "",
        }, "\n"))
    end)

    it("gives back what was in the way, also after upgrades and where a file and a folder clash", function()
        kit.writeAll("", { ["os.lua/notes"] = "a folder", sys = "a file", later = "mine" })
        local before = outside()
        installAt("/")
        kit.publish("u/os", "2", { ["os.lua"] = "2", sys = "2", later = "2" })
        assert(grin.upgrade())
        expect(outside()):same({ ["os.lua"] = "2", sys = "2", later = "2" })
        kit.publish("u/os", "3", { ["sys/a.lua"] = "3", later = "3" })
        assert(grin.upgrade())
        expect(outside()):same({ ["os.lua/notes"] = "a folder", ["sys/a.lua"] = "3", later = "3" })
        assert(grin.remove("u/os"))
        expect(outside()):same(before)
        expect(fs.exists("grin/saved")):eq(false)
    end)

    it("saves edits, honours keep and leaves added files in an upgrade", function()
        kit.install("u/os", { at = "/", keep = "**/*.cfg" })
        kit.writeAll("sys", { ["a.lua"] = "edited", ["deep/b.cfg"] = "kept", log = "added", ["new.cfg"] = "made" })
        expect(problems()):same({ "sys/a.lua changed" })
        kit.publish("u/os", "2", { ["sys/a.lua"] = "2", ["sys/deep/b.cfg"] = "2", ["sys/new.cfg"] = "2" })
        assert(grin.upgrade())
        expect(outside()):same({
            ["sys/a.lua"] = "2", ["sys/deep/b.cfg"] = "kept", ["sys/log"] = "added", ["sys/new.cfg"] = "made",
        })
        expect(kit.files("grin/saved")):same({ ["u/os/1/sys/a.lua"] = "edited" })
        assert(grin.remove("u/os"))
        expect(outside()):same({ ["sys/log"] = "added" })
        expect(kit.read("grin/saved/u/os/2/sys/deep/b.cfg")):eq("kept")
    end)

    it("is verified and repaired, and keeps what it displaced", function()
        kit.write("os.lua", "mine")
        installAt("/")
        kit.write("os.lua", "edited")
        fs.delete("sys/deep")
        expect(problems()):same({ "os.lua changed", "sys/deep/b.cfg missing" })
        assert(grin.verify({ repair = true }))
        expect(problems()):same({})
        expect(kit.read("grin/saved/u/os/1/os.lua")):eq("edited")
        assert(grin.remove("u/os"))
        expect(outside()):same({ ["os.lua"] = "mine" })
    end)

    it("moves when it is installed again at another folder", function()
        kit.install("u/os")
        kit.write("grin/packages/u/os/1/home.cfg", "mine")
        kit.write("a/os.lua", "also mine")
        installAt("/a")
        expect(kit.read("a/home.cfg")):eq("mine")
        installAt("/b")
        expect(kit.files("a")):same({ ["os.lua"] = "also mine", ["home.cfg"] = "mine" })
        expect(kit.read("b/sys/a.lua")):eq("1")
        expect(problems()):same({})
    end)

    it("never takes a path of the ROM, of Grin or of another package", function()
        for _, folder in ipairs({ "/rom", "/ROM/x", "/grin", "/Grin./bin", "/startup/00-GRIN.lua" }) do
            kit.refused(grin.install, "u/os", { at = folder }):matches("belongs to the ROM or to Grin")
        end
        kit.publish("u/boot", "1", { ["Startup/00-grin.lua"] = "", x = "" })
        kit.refused(grin.install, "u/boot", { at = "/" }):matches("belongs to the ROM or to Grin")
        installAt("/")
        kit.publish("u/other", "1", { ["OS.lua"] = "" })
        kit.refused(grin.install, "u/other", { at = "/" }):matches("/OS.lua belongs to u/os 1")
        kit.refused(grin.install, "u/other", { at = "/sys/a.lua" }):matches("belongs to u/os 1")
    end)

    it("shares a folder with another, and the last to leave removes it", function()
        kit.publish("u/other", "1", { ["sys/other.lua"] = "", ["other.lua"] = "", ["grin.json"] = "{}" })
        installAt("/")
        installAt("/", "u/other")
        assert(grin.remove("u/os"))
        expect(outside()):same({ ["sys/other.lua"] = "", ["other.lua"] = "" })
        assert(grin.remove("u/other"))
        expect(outside()):same({})
    end)

    it("keeps the player's top files off the path and out of require, and leaves /startup.lua to the game", function()
        kit.publish("u/top", "1", { ["startup.lua"] = "_G.ranTwice = true", ["gfx.lua"] = "return 'gfx'" })
        kit.writeAll("", { ["secret.lua"] = "return 1", ["bin/mine.lua"] = "" })
        installAt("/", "u/top")
        expect(grin.list()[1].startup):eq(nil)
        expect((":" .. shell.path() .. ":"):find(":/b?i?n?:")):eq(nil)
        local code = "print(require('gfx'), grin.require('u/top', 'gfx'), (pcall(require, 'secret')))"
        expect(kit.program(code, "p/p.lua")):matches("^gfx%s+gfx%s+false$")
    end)

    it("may have a file called startup, and Grin boots again once it is removed", function()
        kit.publish("u/one", "1", { startup = "1", r = "" })
        kit.install("u/os")
        local bootFile = assert(kit.read("startup/00-grin.lua"))
        expect(table.concat(installAt("/", "u/one").notes)):matches("run /grin/bin/grin%-startup%.lua")
        kit.publish("u/one", "2", { startup = "2", r = "" })
        expect(assert(grin.upgrade()).warnings):same({})
        expect(kit.read("startup")):eq("2")
        expect(problems()):same({})
        assert(grin.remove("u/one"))
        expect(kit.read("startup/00-grin.lua")):eq(bootFile)
    end)

    it("gives back what it displaced after the lock is lost", function()
        kit.write("os.lua", "mine")
        installAt("/")
        kit.write("grin/grin.lock", "junk")
        fs.delete("grin/grin.json")
        expect(grin.list()[1].at):eq("/")
        assert(grin.remove("u/os"))
        expect(outside()):same({ ["os.lua"] = "mine" })
        assert(grin.undo())
        expect(kit.read("sys/a.lua")):eq("1")
    end)

    it("holds a forged record to the disk, and saves an original that the record lost", function()
        kit.write("os.lua", "mine")
        installAt("/")
        kit.write(RECORD, "at /\ndisplaced 1 /../x\ndisplaced 1 /grin/grin.json\nfile 00000000 0 /grin/grin.lock\n")
        assert(grin.remove("u/os"))
        expect(kit.files("grin/saved")):same({ ["u/os/1/displaced-1"] = "mine" })
    end)

    it("counts what its prepare script does as installed, and is taken back if that fails", function()
        kit.write("os.lua", "mine")
        installAt("/")
        local manifest = '{"scripts": {"prepare": "hook.lua"}}'
        kit.write("sys/a.lua", "edited")
        kit.publish("u/os", "2", { ["grin.json"] = manifest, ["hook.lua"] = "error('no')", sys = "2" })
        kit.screen(80, 9, kit.refused, grin.upgrade)
        kit.publish("u/os", "3", { ["grin.json"] = manifest, ["hook.lua"] = "fs.open('x', 'w').close()", x = "3" })
        assert(grin.upgrade())
        expect(kit.read("x")):eq("")
        expect(problems()):same({})
    end)

    it("changes nothing in a dry run", function()
        kit.write("os.lua", "mine")
        local before = kit.files()
        local change = kit.install("u/os", { at = "/", dryRun = true })
        expect(change.warnings[1]):matches("takes the place of /os.lua")
        expect(kit.files()):same(before)
    end)
end)

describe("an upgrade", function()
    before_each(kit.reset)

    it("carries the files that keep names, and those that neither version ships", function()
        kit.publish("u/app", "1", { ["app.lua"] = "1", ["a.cfg"] = "1" })
        kit.install("u/app", { keep = "a.cfg" })
        kit.writeAll("grin/packages/u/app/1", { ["a.cfg"] = "kept", ["home.cfg"] = "mine", ["new.lua"] = "clashes" })
        expect(problems()):same({})
        kit.publish("u/app", "2", { ["app.lua"] = "2", ["a.cfg"] = "2", ["new.lua"] = "2" })
        assert(grin.upgrade())
        expect(kit.files("grin/packages/u/app/2"))
            :same({ ["app.lua"] = "2", ["a.cfg"] = "kept", ["home.cfg"] = "mine", ["new.lua"] = "2" })
        expect(kit.files("grin/saved")):same({ ["u/app/1/new.lua"] = "clashes" })
    end)
end)
