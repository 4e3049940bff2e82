local kit = require("/spec/kit")

local USUAL = {
    ["bin/tool"] = "", ["bin/prog.lua"] = "", ["help/tool.txt"] = "",
    ["lib/mylib.lua"] = "answer = 42", ["lib/broken.lua"] = "error('no good')",
}

local function results(...)
    return table.pack(...)
end
local NONE = results()

local function root(name, version)
    return "grin/packages/u/" .. name .. "/" .. (version or "1.0")
end

describe("the original's API", function()
    before_each(function()
        kit.reset()
        kit.writeAll(root("conv"), USUAL)
        kit.writeAll(root("dev"), USUAL)
        kit.writeAll(root("dev", "dev"), USUAL)
        kit.writeAll(root("deps"), USUAL)
        kit.write(root("deps") .. "/grin.json", '{"dependencies": "u/conv"}')
        kit.writeAll(root("flat"), { tool = "", ["mylib.lua"] = "answer = 1" })
        kit.writeAll(root("binonly"), { ["bin/tool"] = "" })
        kit.writeAll(root("json"), {
            ["grin.json"] = '{"bin": "programs:extra", "lib": ["apis"], "help": "docs", "size": 3}',
            ["programs/tool"] = "", ["programs/prog.lua"] = "", ["apis/mylib.lua"] = "", ["docs/tool.txt"] = "",
        })
    end)

    it("splits names, taking the active version", function()
        expect(results(grin.packageNameComponents("u/json"))):same(results("u", "json", "1.0"))
        expect(results(grin.packageNameComponents("u/dev"))):same(results("u", "dev", "dev"))
        expect(results(grin.packageNameComponents("u/absent"))):same(results("u", "absent", nil))
        expect(results(grin.packageNameComponents("a/b/c/d"))):same(results("a", "b", "c"))
        for _, name in ipairs({ "nope", "/u/json", "u/json/" }) do
            expect.error(grin.packageNameComponents, name):contains("Invalid package name: " .. name)
        end
        expect.error(grin.packageNameComponents, nil):contains("Expected string got nil")
    end)

    it("says what is installed, in any letter case", function()
        expect(grin.isPackageInstalled("U/JSON")):eq(true)
        expect(grin.isPackageInstalled("u/json/1.0")):eq(true)
        expect(grin.isPackageInstalled("u/json/2.0")):eq(false)
        expect(grin.isPackageInstalled("u/absent")):eq(false)
        expect(grin.getLatestInstalledVersion("u/dev")):eq("dev")
        expect(results(grin.getLatestInstalledVersion("u/absent"))):same(NONE)
        expect.error(grin.getLatestInstalledVersion, "u/json/1.0"):contains("Invalid package name")
    end)

    it("notices a folder that is added by hand", function()
        expect(grin.getLatestInstalledVersion("u/conv")):eq("1.0")
        kit.writeAll(root("conv", "dev"), USUAL)
        expect(grin.getLatestInstalledVersion("u/conv")):eq("dev")
    end)

    it("gives roots without a leading slash", function()
        expect(grin.resolvePackageRoot("u/dev")):eq(root("dev", "dev"))
        expect(grin.resolvePackageRoot("u/dev/1.0")):eq(root("dev"))
        expect(grin.resolvePackageRoot("u/dev/3.0")):eq(root("dev", "3.0"))
        expect(grin.resolvePackageRoot("u/absent")):eq("grin/packages/u/absent")
        expect(grin.getFromPackage("u/json", "no/such")):eq(root("json") .. "/no/such")
        expect(grin.getFromPackage("u/json", "../x")):eq("grin/packages/u/json/x")
    end)

    it("finds folders by the manifest, else by convention", function()
        local function items(name)
            return { grin.getPackagePathItems(name), grin.getPackageLibItems(name), grin.getPackageHelpItems(name) }
        end
        local json, deps = "/" .. root("json"), "/" .. root("deps")
        expect(items("u/json"))
            :same({ { json .. "/programs", json .. "/extra" }, { json .. "/apis" }, { json .. "/docs" } })
        expect(items("u/deps")):same({ { deps .. "/bin" }, { deps .. "/lib" }, { deps .. "/help" } })
        expect(items("u/binonly")):same({ { "/" .. root("binonly") .. "/bin" }, { root("binonly") }, {} })
        expect(items("u/flat")):same({ { root("flat") }, { root("flat") }, {} })
        expect(items("u/absent")):same({ { "grin/packages/u/absent" }, { "grin/packages/u/absent" }, {} })
    end)

    it("finds programs by their exact names", function()
        expect(grin.resolveInPackage("u/json", "prog.lua")):eq(root("json") .. "/programs/prog.lua")
        expect(grin.resolveInPackage("u/flat", "tool")):eq(root("flat") .. "/tool")
        expect(results(grin.resolveInPackage("u/json", "prog"))):same(NONE)
        expect(results(grin.resolveInPackage("u/absent", "tool"))):same(NONE)
    end)

    it("gives the manifest as it was written", function()
        expect(grin.getPackageGrinJSON("u/json"))
            :same({ bin = "programs:extra", lib = { "apis" }, help = "docs", size = 3 })
        expect(results(grin.getPackageGrinJSON("u/conv"))):same(NONE)
    end)

    it("loads a library once, with its package's id", function()
        local library = grin.getPackageAPI("u/conv", "mylib")
        expect(library):same({ answer = 42, __package = "u/conv/1.0" })
        expect(_G.mylib):eq(library)
        expect(grin.getPackageAPI("u/conv/1.0", "mylib")):eq(library)
        expect(grin.getPackageAPI("u/flat", "MyLib").answer):eq(1)
        expect(results(grin.getPackageAPI("u/conv", "missing"))):same(NONE)
        expect(results(grin.getPackageAPI("u/conv", "mylib.lua"))):same(results(nil))
    end)

    it("prints a library's error and gives false", function()
        local output, result = kit.screen(200, 5, grin.getPackageAPI, "u/conv", "broken")
        expect(output):contains("no good")
        expect(result):eq(false)
        expect(select(2, kit.screen(200, 5, os.loadAPI, "no/such/file"))):eq(false)
    end)

    it("loads libraries through an os.loadAPI that a package has replaced", function()
        local plain, seen = os.loadAPI, nil
        stub(os, "loadAPI", function(path)
            seen = path
            return plain(path)
        end)
        expect(grin.getPackageAPI("u/deps", "mylib").answer):eq(42)
        expect(seen):eq(root("deps") .. "/lib/mylib.lua")
    end)

    it("tells a file's package, with either slash form", function()
        expect(grin.packageFromExecutable(root("json") .. "/programs/none")):eq("u/json/1.0")
        expect(grin.packageFromExecutable("/" .. root("json") .. "/programs/tool")):eq("u/json/1.0")
        expect(results(grin.packageFromExecutable(root("json")))):same(results(nil))
        expect(grin.packageFromExecutable("rom/programs/list.lua")):eq(nil)
    end)

    it("visits each name once, in order, Grin's own included", function()
        local seen = {}
        grin.forEach(function(...)
            seen[#seen + 1] = table.concat({ ... }, " ")
            return false
        end)
        expect(#seen):eq(7)
        expect(seen[1]):eq("Team-CC-Corp/Grin grin/packages/Team-CC-Corp/Grin")
        expect(seen[5]):eq("u/dev grin/packages/u/dev")
        expect.error(grin.forEach):contains("Expected function got nil")
    end)

    it("keeps the path from growing, and takes removed packages off", function()
        grin.refreshPath(shell)
        local path = shell.path()
        grin.refreshPath(shell)
        expect(shell.path()):eq(path):contains(":/" .. root("conv") .. "/bin:")
        fs.delete("grin/packages/u/conv")
        grin.refreshPath(shell)
        grin.refreshHelpPath()
        expect(shell.path():find("u/conv")):eq(nil)
        expect(help.path()):contains("/grin/help:"):contains(root("json") .. "/docs")
        expect.error(grin.refreshPath):contains("Expected table got nil")
    end)

    it("makes no request and writes nothing to answer about what is installed", function()
        local before = kit.files()
        for _, name in ipairs({ "u/json", "u/absent" }) do
            grin.isPackageInstalled(name)
            grin.getPackageAPI(name, "missing")
            grin.getPackagePathItems(name)
        end
        grin.getReleaseInfo("u/json")
        expect(kit.github.requests()):eq(0)
        expect(kit.files()):same(before)
    end)

    it("reads either shape of releases.json, and takes a tag", function()
        local trimmed = { tag_name = "1.0", name = "One", published_at = "2016-02-15T21:49:07Z",
            target_commitish = "m" }
        kit.write("grin/packages/u/conv/releases.json", textutils.serialiseJSON({ trimmed }))
        kit.write("grin/packages/u/json/releases.json", '[{"tag_name":"1.0","name":null,"assets":[],"body":"\\u00e9"}]')
        expect(grin.getReleaseInfo("u/conv")):same({ trimmed })
        expect(grin.getReleaseInfo("u/json")):same({ { tag_name = "1.0" } })
        expect(grin.getReleaseInfo("u/conv/1.0")):same(trimmed)
        expect(results(grin.getReleaseInfo("u/conv/9"))):same(NONE)
        expect(grin.getReleaseInfo("u/flat")):same({ { tag_name = "1.0" } })
    end)

    it("asks GitHub for the releases of what is absent", function()
        kit.publish("u/absent", "0.9 1.0")
        local releases = grin.getReleaseInfo("u/absent")
        expect({ releases[1].tag_name, releases[2].tag_name, releases[1].target_commitish })
            :same({ "1.0", "0.9", "main" })
        expect(grin.getReleaseInfoFromGithub("u/absent")):same(releases)
        expect(fs.exists("grin/packages/u/absent")):eq(false)
        expect.error(grin.getReleaseInfoFromGithub, "u/json/1.0"):contains("Invalid package name")
    end)

    it("has the small helpers", function()
        expect({ grin.combine(), grin.combine("/"), grin.combine("/a/", "/b", "../c") }):same({ "", "", "a/c" })
        expect({ grin.combine("a", nil, "b"), grin.combine("..", "a") }):same({ "a", "../a" })
        expect.error(grin.combine, 1):contains("Expected string got number")
        expect(results(grin.assert(5, "m"))):same(results(5))
        expect.error(grin.assert, false):contains("Assertion failed!")
        expect.error(grin.assert, nil, "m", 0):eq("m")
        expect(results(grin.expect("string", "s"))):same(NONE)
        expect(grin.PASTEBIN_CODE):eq("VuBNx3va")
    end)

    it("keeps its state where it is told to", function()
        expect(grin.getGrinDir()):eq("grin")
        expect.error(grin.setGrinDir, "missing"):contains("Expected directory")
        kit.writeAll("other/packages/u/there/2.0", USUAL)
        grin.setGrinDir("/other")
        local folder, found = grin.getGrinDir(), grin.resolvePackageRoot("u/there")
        grin.setGrinDir("grin")
        expect({ folder, found }):same({ "/other", "other/packages/u/there/2.0" })
    end)
end)
