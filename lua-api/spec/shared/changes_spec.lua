local kit = require("/spec/kit")
local github, install, installed = kit.github, kit.install, kit.installed

before_each(kit.reset)

describe("install", function()
    it("brings dependencies to any depth, with one API request each", function()
        kit.library("u/app", "1.0", "u/ui")
        kit.library("u/ui", "2.0", "u/log", "Team-CC-Corp/Grin")
        kit.library("u/log", "0.1", "u/app")
        expect(kit.idsOf(install("u/app").added)):eq("u/app/1.0 u/log/0.1 u/ui/2.0")
        expect(github.apiRequests()):eq(3)
        expect(grin.list()[1]):same({
            name = "u/app", version = "1.0", id = "u/app/1.0", path = "grin/packages/u/app/1.0", source = "u/app",
            aliases = {}, direct = true, active = true, dependencies = { "u/ui/2.0" },
            bin = { "/grin/packages/u/app/1.0" }, lib = { "/grin/packages/u/app/1.0/lib" }, help = {},
        })
    end)

    it("takes the highest stable release, whatever GitHub's order", function()
        kit.publish("u/lib", "1.10 v1.9 2.0-beta")
        kit.publish("u/lib", "3.0", nil, { prerelease = true })
        kit.publish("u/lib", "4.0", nil, { draft = true })
        expect(install("u/lib").notes):same({
            "The author's latest release of u/lib is 2.0-beta, but this is 1.10. To get it, install u/lib@2.0-beta.",
        })
        expect(installed()):eq("u/lib/1.10")
    end)

    it("takes the highest prerelease, with a note, where there is nothing else", function()
        kit.publish("u/lib", "v1.10.10-beta v1.9.12-beta v1.10.9-beta")
        expect(install("u/lib").notes[1]):contains("prerelease v1.10.10-beta")
    end)

    it("falls back on tags, and then on the default branch", function()
        github.tag("u/tags", "v1.2", { ["a.lua"] = "" })
        github.tag("u/tags", "v1.10", { ["a.lua"] = "" })
        github.branch("u/bare", "trunk", { ["b.lua"] = "" })
        local notes = install({ "u/tags", "u/bare" }).notes
        expect(#notes):eq(4)
        expect(table.concat(notes, "\n")):contains("tag v1.10"):contains("default branch")
        expect(installed()):eq("u/bare/HEAD u/tags/v1.10")
    end)

    it("follows ranges", function()
        kit.publish("u/lib", "0.2.3 0.2.9 0.3 1.0 1.2 1.2.5 1.9 2.0-beta 2.0 nightly")
        for range, tag in pairs({
            ["^0.2.3"] = "0.2.9", ["~1.2"] = "1.2.5", ["1.x"] = "1.9", [">=1 <2"] = "1.9", ["^0.3 || 1.0.0"] = "1.0",
            ["latest"] = "2.0", ["nightly"] = "nightly", ["<=1.2.x"] = "1.2.5",
        }) do
            expect(install("u/lib@" .. range, { dryRun = true }).added[1].version):eq(tag)
        end
        kit.refused(grin.install, "u/lib@^5"):contains("no version matches ^5. It has 2.0, 2.0-beta, 1.9")
        kit.refused(grin.install, "u/lib@>>1"):contains("is not a range")
    end)

    it("shares one version where it can, and keeps two where it must", function()
        kit.publish("u/lib", "1.0 1.5 2.0")
        kit.library("u/a", "1.0", "u/lib")
        kit.library("u/b", "1.0", "u/lib@^1")
        kit.library("u/c", "1.0", "u/lib@^2")
        install({ "u/a", "u/b" })
        expect(installed()):eq("u/a/1.0 u/b/1.0 u/lib/1.5")
        install("u/c")
        expect(installed()):eq("u/a/1.0 u/b/1.0 u/c/1.0 u/lib/1.5 u/lib/2.0")
    end)

    it("puts a tag beside the others, and a range in their place", function()
        kit.publish("u/lib", "1.0 2.0 3.0")
        install("u/lib")
        install("u/lib/1.0")
        expect(installed()):eq("u/lib/1.0 u/lib/3.0")
        install("u/lib@2.0")
        expect(installed()):eq("u/lib/2.0")
    end)

    it("locks a branch to its commit", function()
        local commit = github.branch("u/lib", "main", { ["x.lua"] = "old" })
        install("u/lib#main")
        expect(kit.read("grin/grin.lock")):contains(commit)
        commit = github.branch("u/lib", "main", { ["x.lua"] = "new" })
        expect(grin.list({ outdated = true })[1].latest):eq(commit:sub(1, 8))
        assert(grin.upgrade())
        expect(kit.files("grin/packages/u/lib/main")):same({ ["x.lua"] = "new" })
    end)

    it("treats a renamed repository as one package", function()
        kit.library("u/old", "1.0")
        kit.library("u/app", "1.0", "u/old")
        github.rename("u/old", "v/new")
        install({ "u/app", "V/NEW" })
        expect(installed()):eq("u/app/1.0 v/new/1.0")
        expect(grin.resolvePackageRoot("u/old")):eq("grin/packages/v/new/1.0")
    end)

    it("installs nothing if a dependency fails, and shows the chain", function()
        kit.library("u/app", "1.0", "u/fine", "u/mid")
        kit.library("u/fine", "1.0")
        kit.library("u/mid", "1.0", "u/gone")
        kit.refused(grin.install, "u/app")
            :matches("^u/gone: .*private.*needed by u/mid 1.0, which is needed by u/app 1.0")
    end)

    it("takes only the resources that are asked for, and their dependencies", function()
        kit.library("u/audio", "1.0")
        kit.publish("u/game", "1.0", {
            ["main.lua"] = "", ["sfx/a"] = "", ["art/b"] = "",
            ["grin.json"] = '{"resources": {"art": "art", "sounds": {"path": "sfx", "dependencies": ["u/audio"]}}}',
        })
        install("u/game", { resources = { "art" } })
        expect(fs.list("grin/packages/u/game/1.0")):same({ "art", "grin.json", "main.lua" })
        expect(installed()):eq("u/game/1.0")
        kit.refused(grin.install, "u/game", { resources = { "music" } }):contains("It has art, sounds")
    end)

    it("refuses a package for another host", function()
        kit.publish("u/new", "1.0", { ["grin.json"] = '{"runtimes": "cc-tweaked >=9"}' })
        kit.publish("u/fine", "1.0", { ["grin.json"] = '{"runtimes": ["other", {"cc-tweaked": ">=1.100"}]}' })
        kit.refused(grin.install, "u/new"):contains("runs on cc-tweaked >=9")
        install("u/fine")
    end)

    it("warns of programs that share a name", function()
        kit.publish("u/a", "1.0", { ["bin/tool.lua"] = "" })
        kit.publish("u/b", "1.0", { ["bin/tool"] = "", ["bin/copy.lua"] = "" })
        expect(table.concat(install({ "u/a", "u/b" }).warnings, " "))
            :contains("The ROM also has a program called copy"):contains("u/a also has a program called tool")
    end)

    it("writes nothing in a dry run", function()
        kit.library("u/lib", "1.0")
        expect(install("u/lib", { dryRun = true }).added[1].id):eq("u/lib/1.0")
        expect(kit.files()):same({})
    end)
end)

describe("remove", function()
    before_each(function()
        kit.library("u/app", "1.0", "u/lib")
        kit.library("u/lib", "1.0")
        install("u/app")
    end)

    it("drops what nothing needs any more, and its folders", function()
        expect(kit.idsOf(assert(grin.remove("app")).removed)):eq("u/app/1.0 u/lib/1.0")
        expect(fs.list("grin/packages")):same({ "Team-CC-Corp" })
    end)

    it("refuses what is still needed, what is absent, a whole user, and Grin", function()
        kit.refused(grin.remove, "u/lib"):contains("still needed by u/app 1.0")
        kit.refused(grin.remove, "u/other"):contains("u/other is not installed")
        kit.refused(grin.remove, "u"):contains("u is not installed")
        kit.refused(grin.remove, "Team-CC-Corp/Grin"):contains("built in")
    end)

    it("saves the user's files, and says so", function()
        kit.writeAll("grin/packages/u/app/1.0", { ["lib/app.lua"] = "edited", ["notes"] = "mine" })
        expect(assert(grin.remove(nil, { all = true })).warnings[1]):contains("/grin/saved/u/app/1.0")
        expect(kit.files("grin/saved/u/app/1.0")):same({ ["lib/app.lua"] = "edited", ["notes"] = "mine" })
    end)

    it("is undone with no API request, and a second undo redoes it", function()
        assert(grin.remove("u/app"))
        github.forgetRequests()
        assert(grin.undo())
        expect(installed()):eq("u/app/1.0 u/lib/1.0")
        expect(github.apiRequests()):eq(0)
        assert(grin.undo())
        expect(installed()):eq("")
    end)
end)

describe("upgrade", function()
    it("stays in the range, unless told to take the latest", function()
        kit.publish("u/lib", "1.0")
        install("u/lib@^1")
        kit.publish("u/lib", "1.1 2.0")
        expect(grin.list({ outdated = true })[1].latest):eq("2.0")
        expect(assert(grin.upgrade()).notes[1]):contains("upgrade with --latest")
        expect(installed()):eq("u/lib/1.1")
        assert(grin.upgrade("u/lib", { latest = true }))
        expect(installed()):eq("u/lib/2.0")
        expect(json.decodeFromFile("grin/grin.json").dependencies):same({ ["u/lib"] = "^2.0" })
    end)

    it("carries kept files into the new version, and saves other edits", function()
        local files = { ["grin.json"] = '{"keep": ["*.cfg"]}', ["a.cfg"] = "usual", ["main.lua"] = "usual" }
        kit.publish("u/app", "1.0", files)
        install("u/app")
        kit.writeAll("grin/packages/u/app/1.0", { ["a.cfg"] = "mine", ["main.lua"] = "hacked" })
        kit.publish("u/app", "2.0", files)
        assert(grin.upgrade())
        expect(kit.read("grin/packages/u/app/2.0/a.cfg")):eq("mine")
        expect(kit.files("grin/saved/u/app/1.0")):same({ ["main.lua"] = "hacked" })
    end)

    it("keeps the options of the first install", function()
        local files = { ["a/x.lua"] = "", ["b/y.lua"] = "" }
        kit.publish("u/lib", "1.0", files)
        install("u/lib", { include = "a/**" })
        kit.publish("u/lib", "2.0", files)
        install("u/lib")
        expect(kit.files("grin/packages/u/lib/2.0")):same({ ["a/x.lua"] = "" })
    end)
end)

describe("verify", function()
    it("finds missing and changed files, and mends them", function()
        kit.publish("u/app", "1.0", { a = "1", b = "2", c = "3" })
        install("u/app")
        fs.delete("grin/packages/u/app/1.0/a")
        kit.writeAll("grin/packages/u/app/1.0", { b = "x", mine = "4" })
        expect(grin.verify()):same({
            { package = "u/app/1.0", path = "a", problem = "missing" },
            { package = "u/app/1.0", path = "b", problem = "changed" },
        })
        assert(grin.verify({ repair = true }))
        expect(kit.files("grin/packages/u/app/1.0")):same({ a = "1", b = "2", c = "3", mine = "4" })
        expect(grin.verify()):same({})
    end)
end)

describe("info", function()
    it("describes what is installed without a request, and asks about the rest", function()
        kit.publish("u/lib", "1.0 2.0", { ["grin.json"] = '{"description": "Small"}' })
        kit.library("u/app", "1.0", "u/lib@1.0")
        expect(grin.info("u/lib").versions):same({ "2.0", "1.0" })
        install("u/app")
        github.forgetRequests()
        local info = grin.info("u/lib")
        expect({ info.description, info.versions, info.installed[1].size, info.installed[1].neededBy })
            :same({ "Small", { "2.0", "1.0" }, 1000, { "u/app/1.0" } })
        expect(github.requests()):eq(0)
    end)
end)

describe("sync", function()
    it("locks a project, then installs the same versions with no API request", function()
        kit.publish("u/lib", "1.0")
        kit.writeAll("work", { ["app/grin.json"] = '{"dependencies": ["u/lib", "../util"]}', ["util/util.lua"] = "" })
        kit.refused(grin.sync, "work/app", { frozen = true }):contains("does not exist")
        assert(grin.sync("work/app"))
        expect(kit.read("work/app/grin.lock")):contains('"../util"')
        assert(grin.remove(nil, { all = true }))
        kit.publish("u/lib", "2.0")
        github.forgetRequests()
        assert(grin.sync("work/app", { frozen = true }))
        expect(installed()):eq("local/util/local u/lib/1.0")
        expect(github.apiRequests()):eq(0)
    end)

    it("drops what the project no longer needs, and nothing else", function()
        kit.publish("u/lib", "1.0")
        kit.publish("u/own", "1.0")
        install("u/own")
        kit.write("app/grin.json", '{"devDependencies": "u/lib"}')
        assert(grin.sync("app"))
        kit.write("app/grin.json", "{}")
        kit.refused(grin.sync, "app", { frozen = true }):contains("out of date")
        assert(grin.sync("app"))
        expect(installed()):eq("u/own/1.0")
    end)

    it("follows the computer's own grin.json, and keeps its other members", function()
        kit.publish("u/lib", "1.0 2.0")
        kit.publish("u/more", "1.0")
        kit.write("grin/grin.json", '{"note": {}, "dependencies": {"u/lib": "1.x"}}')
        assert(grin.sync())
        install("u/more")
        expect(installed()):eq("u/lib/1.0 u/more/1.0")
        expect(kit.read("grin/grin.json")):contains('"note": {}')
    end)
end)

describe("the records", function()
    before_each(function()
        kit.library("u/app", "1.0", "u/lib")
        kit.library("u/lib", "1.0")
        kit.library("u/new", "1.0")
        install("u/app")
    end)

    for name, damage in pairs({
        missing = function() fs.delete("grin/grin.lock") end,
        empty = function() kit.write("grin/grin.lock", "") end,
        halved = function() kit.write("grin/grin.lock", kit.read("grin/grin.lock"):sub(1, 300)) end,
    }) do
        it("are rebuilt from the folders when the lock is " .. name, function()
            damage()
            expect(installed()):eq("u/app/1.0 u/lib/1.0")
            local grinId = "Team-CC-Corp/Grin/" .. grin.VERSION
            local damagedLock = { package = grinId, path = "/grin/grin.lock", problem = "changed" }
            expect(grin.verify()):same({ name ~= "missing" and damagedLock or nil })
            expect(grin.info("u/lib").installed[1].neededBy):same({ "u/app/1.0" })
            local warnings = install("u/new").warnings
            expect(fs.exists("grin/grin.lock.damaged")):eq(name ~= "missing")
            expect(warnings[1] or "grin.lock.damaged"):contains("grin.lock.damaged")
            assert(grin.upgrade())
            assert(grin.remove("u/app"))
            expect(installed()):eq("u/new/1.0")
        end)
    end

    it("are not rewritten when a later Grin made them", function()
        kit.write("grin/grin.lock", '{"format": 2}')
        kit.refused(grin.install, "u/new"):contains("Use a newer Grin")
    end)

    it("bring back a folder that was deleted", function()
        fs.delete("grin/packages/u/lib/1.0")
        assert(grin.sync())
        expect(installed()):eq("u/app/1.0 u/lib/1.0")
    end)

    it("save a package whole once the lock has lost its source, so that undo has all of it", function()
        kit.write("grin/saved/u/lib/1.0-2/earlier", "kept")
        kit.write("grin/packages/u/lib/1.0/notes", "mine")
        local files = fs.list("grin/packages/u/lib/1.0")
        fs.delete("grin/grin.lock")
        expect(assert(grin.remove("u/app")).warnings[2]):contains("/grin/saved/u/lib/1.0-3")
        assert(grin.undo())
        expect(fs.list("grin/packages/u/lib/1.0")):same(files)
        expect(kit.read("grin/saved/u/lib/1.0-2/earlier")):eq("kept")
    end)

    it("adopt a folder copied in by hand, and never delete it", function()
        kit.write("grin/packages/me/tool/0.1/tool.lua", "mine")
        expect(assert(grin.upgrade()).warnings[1]):contains("me/tool 0.1 is left as it is")
        expect(assert(grin.remove("me/tool")).warnings[1]):contains("Grin did not install")
        expect(kit.read("grin/saved/me/tool/0.1/tool.lua")):eq("mine")
        assert(grin.undo())
        expect(kit.read("grin/packages/me/tool/0.1/tool.lua")):eq("mine")
    end)
end)

describe("hooks", function()
    local function publish(tag, prepare)
        kit.library("u/lib", "1.0")
        kit.publish("u/app", tag, {
            ["grin.json"] = '{"dependencies": "u/lib", "scripts": {"prepare": "in.lua", "remove": "out.lua"}}',
            ["in.lua"] = prepare,
            ["out.lua"] = "fs.makeDir('removed')",
        })
    end
    local RECORD = "local f = fs.open(select(2, ...) .. '/made', 'w') "
        .. "f.write(table.concat({ require('lib').tag, ... }, ' ')) f.close()"

    it("run after install and before removal, and what they write counts as installed", function()
        publish("1.0", RECORD)
        install("u/app")
        expect(kit.read("grin/packages/u/app/1.0/made")):eq("1.0 u/app/1.0 grin/packages/u/app/1.0 false")
        expect(assert(grin.remove("u/app")).warnings):same({})
        expect(fs.exists("removed")):eq(true)
    end)

    it("undo the change when they fail", function()
        publish("1.0", "")
        install("u/app")
        publish("2.0", "error('not here')")
        kit.screen(80, 5, function()
            kit.refused(grin.upgrade):contains("u/app 2.0: its prepare script failed")
        end)
    end)

    it("may delete the record of their package's files, which is then made again", function()
        publish("1.0", "fs.delete(select(2, ...) .. '.sums') " .. RECORD)
        install("u/app")
        expect(grin.verify()):same({})
        fs.delete("grin/packages/u/app/1.0/made")
        expect(#grin.verify()):eq(1)
    end)

    it("cannot make changes of their own", function()
        publish("1.0", "assert(select(2, grin.install('u/lib')):find('A hook cannot'))")
        install("u/app")
    end)

    it("are listed by a dry run, and skipped on request", function()
        publish("1.0", RECORD)
        expect(install("u/app", { dryRun = true }).hooks):same({ "u/app 1.0: prepare (in.lua)" })
        install("u/app", { noScripts = true })
        expect(fs.exists("grin/packages/u/app/1.0/made")):eq(false)
    end)
end)
