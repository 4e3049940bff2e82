local kit = require("/spec/kit")
local github = kit.github
local install, installed = kit.install, kit.installed

local LATEST = { latest = true }

local function said(change)
    assert(change)
    return table.concat(change.notes, "\n") .. table.concat(change.warnings, "\n")
end

local function outdated()
    local lines = {}
    for index, package in ipairs(assert(grin.list({ outdated = true }))) do
        lines[index] = ("%s %s %s"):format(package.id, package.latest, tostring(package.wanted))
    end
    return table.concat(lines, ", ")
end

before_each(kit.reset)

describe("the best release", function()
    for _, case in ipairs({
        { "20190301 v2.0.0", "v2.0.0" },
        { "v2.0.0 2024-01-05 2024-01-20", "2024-01-20" },
        { "v1.2 v1.2-hotfix v1.2-hotfix2 v1.3-rc1", "v1.2-hotfix2" },
        { "v1.0.0 v2.0.0-mc1.20.1", "v2.0.0-mc1.20.1" },
        { "v1.0.0 v1.20.1-1.109.7 v1.20.1-1.113.1", "v1.20.1-1.113.1" },
        { "v1.97.3 v1.20.1-1.113.1 v1.21.1-1.113.1 v1.21.4-1.112.0", "v1.21.1-1.113.1" },
        { "1.19.2-2.1.0 1.20.x-0.9.0 1.20.1-3.0.0-beta", "1.19.2-2.1.0" },
        { "1.5.0-1.21.1 1.6.0-1.20.1", "1.6.0-1.20.1" },
        { "v1.0.0 v2.0.0-beta-mc1.20.1", "v1.0.0" },
    }) do
        it("of " .. case[1] .. " is " .. case[2], function()
            kit.publish("u/lib", case[1])
            install("u/lib")
            expect(installed()):eq("u/lib/" .. case[2])
        end)
    end

    it("is not a subfolder's tag, unless that is asked for, installed or the only stable one", function()
        kit.publish("u/lib", "v1.5.0 types/v2025.10.24 cli/v3.0")
        kit.publish("u/tool", "nightly cli/v3.0")
        install({ "u/lib", "u/tool" })
        expect(installed()):eq("u/lib/v1.5.0 u/tool/cli_v3.0")
        install("u/lib@^cli-3")
        kit.publish("u/lib", "cli/v4.0")
        assert(grin.upgrade("u/lib", LATEST))
        expect(installed()):eq("u/lib/cli_v4.0 u/tool/cli_v3.0")
    end)

    it("goes by the numbers after the game's version, and by the game's only if nothing else fits", function()
        kit.publish("u/lib", "v1.20.1-1.99.0 v1.20.1-1.110.0 v1.21.1-1.113.1")
        for range, tag in pairs({
            ["<1.100"] = "v1.20.1-1.99.0", ["~1.110"] = "v1.20.1-1.110.0",
            ["~1.20"] = "v1.20.1-1.110.0", ["^1.20.1-1.99.0"] = "v1.21.1-1.113.1",
        }) do
            expect(kit.idsOf(install("u/lib@" .. range, { dryRun = true }).added)):eq("u/lib/" .. tag)
        end
    end)

    it("comes with the name of the author's latest, if that is another", function()
        kit.publish("u/lib", "1.5 2.0")
        expect(said(install("u/lib"))):eq("")
        github.markLatest("u/lib", "1.5")
        expect(said(grin.upgrade())):contains("latest release of u/lib is 1.5, but this is 2.0")
        local heard = {}
        assert(grin.get("u/lib", "out", { onMessage = function(text)
            heard[#heard + 1] = text
        end }))
        expect(table.concat(heard)):contains("latest release of u/lib is 1.5")
    end)

    it("takes the newest full release for the latest, where the site does not say", function()
        github.onlyApi()
        kit.publish("u/lib", "1.2 1.2b")
        expect(said(install("u/lib"))):contains("latest release of u/lib is 1.2b")
    end)

    it("has the asset that was asked for", function()
        kit.publish("u/lib", "1.0 1.1", {}, { assets = { ["client.lua"] = "return 1" } })
        kit.publish("u/lib", "2.0", {}, { assets = { ["server.lua"] = "return 2" } })
        expect(said(install("u/lib", { asset = "client*" }))):contains("is 2.0, but this is 1.1. It has no such asset")
        expect(outdated()):eq("")
        kit.refused(grin.install, "u/lib", { asset = "none" }):contains("server.lua")
    end)

    it("is one that this computer can run", function()
        kit.publish("u/lib", "1.0")
        kit.publish("u/lib", "2.0", { ["lib.lua"] = "", ["grin.json"] = '{"runtimes": {"cc-tweaked": ">=1.999"}}' })
        expect(said(install("u/lib@>=1"))):contains("u/lib 2.0 runs on cc-tweaked >=1.999, so this is 1.0")
        install("u/lib@^1")
        expect(outdated()):eq("")
        assert(grin.upgrade(nil, LATEST))
        expect(installed()):eq("u/lib/1.0")
        kit.refused(grin.install, "u/lib@^2"):contains("runs on cc-tweaked")
    end)
end)

describe("an upgrade", function()
    it("stays in its family of tags, also on another computer", function()
        kit.publish("u/net", "client-v1.0.0")
        install("u/net/client-v1.0.0")
        kit.publish("u/net", "client-v1.1.0 server-v1.2.0")
        expect(outdated()):eq("u/net/client-v1.0.0 client-v1.1.0 nil")
        expect(said(grin.upgrade(nil, LATEST))):contains("latest release of u/net is server-v1.2.0")
        expect(installed()):eq("u/net/client-v1.1.0")

        local requirements = kit.read("grin/grin.json")
        kit.wipe()
        kit.write("grin/grin.json", requirements)
        assert(grin.sync())
        expect(installed()):eq("u/net/client-v1.1.0")
    end)

    it("does not go back and forth between dates and versions", function()
        kit.publish("u/lib", "1.10")
        install("u/lib")
        kit.publish("u/lib", "20190301 0.9")
        for _ = 1, 2 do
            assert(grin.upgrade())
            expect(installed()):eq("u/lib/20190301")
        end
    end)

    it("keeps to the platform that it has", function()
        kit.publish("u/lib", "1.0-mc1.19")
        install("u/lib")
        kit.publish("u/lib", "1.0-mc1.20 1.1-mc1.19 1.1-mc1.20")
        assert(grin.upgrade())
        expect(installed()):eq("u/lib/1.1-mc1.19")
    end)

    it("goes below the installed version only when that is gone", function()
        kit.publish("u/lib", "v1.0 v2.0-rc1")
        install("u/lib@v2.0-rc1")
        assert(grin.upgrade(nil, LATEST))
        expect(installed()):eq("u/lib/v2.0-rc1")
        kit.publish("u/lib", "v2.0-rc2")
        assert(grin.upgrade(nil, LATEST))
        expect(installed()):eq("u/lib/v2.0-rc2")
        github.delete("u/lib", "v2.0-rc1")
        github.delete("u/lib", "v2.0-rc2")
        assert(grin.upgrade(nil, LATEST))
        expect(installed()):eq("u/lib/v1.0")
    end)

    it("does not leave a bare tag for a lower release", function()
        github.tag("u/lib", "v3.0", { ["lib.lua"] = "" })
        install("u/lib")
        kit.publish("u/lib", "v1.0")
        assert(grin.upgrade())
        expect(installed()):eq("u/lib/v3.0")
    end)

    for _, server in ipairs({ "GitHub", "a server that has only the API" }) do
        it("follows a moved tag and a replaced asset on " .. server, function()
            if server ~= "GitHub" then
                github.onlyApi()
            end
            local function publish(text)
                local files = { ["x.lua"] = text .. server }
                kit.publish("u/moved", "stable", files, { assets = {} })
                github.tag("u/bare", "stable", files)
                kit.publish("u/replaced", "1.0", files)
            end
            publish("-- old")
            install({ "u/moved/stable", "u/bare/stable", "u/replaced" })
            expect(outdated()):eq("")
            publish("-- new")
            expect(#grin.list({ outdated = true })):eq(3)
            expect(#assert(grin.upgrade()).added):eq(3)
            expect(kit.read("grin/packages/u/moved/stable/x.lua")):contains("new")
            expect(outdated()):eq("")
        end)
    end

    it("is listed with what it takes to get it", function()
        kit.publish("u/lib", "1.0")
        kit.library("u/app", "1.0", "u/held@^1")
        kit.publish("u/held", "1.0 2.0")
        install({ "u/lib@^1", "u/app" })
        kit.publish("u/lib", "1.1 2.0")
        expect((kit.run("grin-get list --outdated"))):eq("u/lib 1.0 -> 2.0 (with --latest, else 1.1)")
    end)
end)

describe("a range", function()
    it("keeps a hotfix that was locked for it as a prerelease", function()
        kit.publish("u/lib", "1.2-hotfix")
        install("u/lib@<=1.2")
        kit.publish("u/lib", "1.2")
        install("u/lib@1.2")
        expect(installed()):eq("u/lib/1.2")
        install("u/lib@^1.2")
        assert(grin.upgrade())
        expect(installed()):eq("u/lib/1.2-hotfix")
    end)
end)

describe("a dependency's pinned hash", function()
    it("is checked although the version is already there", function()
        kit.publish("u/lib", "1.0")
        install("u/lib")
        local manifest = ('{"dependencies": {"u/lib": {"sha256": "%s"}}}'):format(("ab"):rep(32))
        kit.publish("u/app", "1.0", { ["app.lua"] = "", ["grin.json"] = manifest })
        kit.refused(grin.install, "u/app"):contains("SHA-256"):contains("u/app")
    end)
end)

describe("two sources with one name", function()
    local function serveBoth()
        return github.serve("/ann/main.lua", "return 'ann'"), github.serve("/bo/main.lua", "return 'bo'")
    end

    it("are refused together and in turn, until one is named", function()
        local ann, bo = serveBoth()
        kit.refused(grin.install, { ann, bo }):contains("--name")
        install(ann)
        kit.refused(grin.install, bo):contains("--name")
        install(bo, { name = "bo/main" })
        expect(#grin.list()):eq(2)
    end)

    it("may replace each other on purpose, with a note", function()
        local ann, bo = serveBoth()
        install(ann)
        expect(said(install(bo, { name = "url/main" }))):contains("in place of " .. ann)
    end)

    it("are refused as folders, as files of a repository, and in a project", function()
        kit.writeAll("", { ["a/tool/x.lua"] = "", ["b/tool/y.lua"] = "" })
        install("/a/tool")
        kit.refused(grin.install, "/b/tool"):contains("--name")
        github.branch("u/r", "main", { ["a/x.lua"] = "-- a", ["b/x.lua"] = "-- b" })
        kit.refused(grin.install, { "u/r#main:a/x.lua", "u/r#main:b/x.lua" }):contains("--name")
        kit.write("project/grin.json", textutils.serialiseJSON({ dependencies = { serveBoth() } }))
        kit.refused(grin.sync, "project"):contains("--name")
    end)

    it("are both kept for their dependents, with a warning", function()
        local ann, bo = serveBoth()
        kit.library("u/a", "1.0", ann)
        kit.library("u/b", "1.0", bo)
        expect(said(install({ "u/a", "u/b" }))):contains("Two sources are called url/main")
        expect(#grin.list()):eq(4)
    end)
end)

describe("a merge conflict", function()
    for _, path in ipairs({ "project/grin.lock", "project/grin.json", "grin/grin.lock", "grin/grin.json" }) do
        it("in " .. path .. " stops a change, and is named", function()
            kit.publish("u/lib", "1.0")
            kit.write("project/grin.json", '{\n"dependencies": ["u/lib"]\n}\n')
            assert(grin.sync("project"))
            kit.publish("u/lib", "1.9")
            kit.write(path, (kit.read(path):gsub("\n", "\n<<<<<<< HEAD\n=======\n>>>>>>> theirs\n", 1)))
            kit.refused(grin.sync, "project"):contains(path .. ", line 2"):contains("merge conflict")
            if path:find("^grin/") then
                kit.refused(grin.verify):contains(path .. ", line 2")
            end
            expect(installed()):eq("u/lib/1.0")
        end)
    end
end)
