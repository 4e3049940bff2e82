-- PineStore and unicornpkg as indexes.
local kit = require("/spec/kit")
local github = kit.github

local function packageTable(kind, filemaps, more)
    return ([[
        local package = { desc = "Digs holes", pkgType = %q, unicornSpec = "v1.0.0" }
        package.instdat = { repo_owner = "ann", repo_name = "tools", repo_ref = "main", filemaps = %s }
        %s
        return package
    ]]):format(kind, textutils.serialise(filemaps), more or "")
end

local function inline(code, target, more)
    return packageTable("local.string", { [code] = target }, more)
end

local function useTables(tables)
    kit.writeAll("cat", tables)
    settings.set("grin.indexes", "unicornpkg:/cat")
end

-- Returns the address of a site that has these projects.
local function useProjects(projects, path)
    path = path or "/pine"
    github.serve(path .. "/api/log/download", '{"success": true}')
    local list = github.serve(path .. "/api/projects", textutils.serialiseJSON({ success = true, projects = projects }))
    local site = list:gsub("/api/projects$", "")
    settings.set("grin.indexes", "pinestore:" .. site)
    return site
end

local function lineFor(code)
    return "wget run " .. github.serve("/game/install.lua", code or "fs.open('game.lua', 'w').close()")
end

local function reports()
    return github.posted("/pine/api/log/download")
end

-- The names that a search finds, and its messages.
local function search(words)
    local names, messages = {}, {}
    local entries = assert(grin.search(words, {
        onMessage = function(text)
            table.insert(messages, text)
        end,
    }))
    for index, entry in ipairs(entries) do
        names[index] = entry.name
    end
    return table.concat(names, " "), table.concat(messages, "\n")
end

local function required(name)
    return kit.program(("print(require(%q))"):format(name))
end

describe("a unicornpkg catalogue", function()
    before_each(kit.reset)

    it("installs a table's files under their mapped names, with its dependencies", function()
        github.branch("ann/tools", "main", {
            ["min/dig.min.lua"] = "return 'dig ' .. require('sha')", ["doc/dig.txt"] = "How to dig",
            run = "print(require('dig'))", ["t.lua"] = "return 'kept'", other = "not mapped",
        })
        github.paste("Ab12", "return\n'sha'")
        useTables({
            ["digger.lua"] = packageTable("com.github", {
                ["min/dig.min.lua"] = "/lib/dig.lua", ["doc/dig.txt"] = "/usr/share/help/dig.txt",
                run = "/bin/digger.lua", ["t.lua"] = "/lib/deep/test/a.lua", min = "/lib/deep",
            }, "package.version = ('%d.%d'):format(1, 2) package.rel = { depends = { 'sha' } }"),
            ["sha.lua"] = packageTable("com.pastebin", { Ab12 = "/lib/sha.lua" }, "package.desc = 'Hashes'"),
        })
        expect((search("holes"))):eq("digger")
        expect(grin.info("digger")):same({
            name = "unicornpkg/digger", description = "Digs holes", versions = { "1.2" }, installed = {},
        })
        expect(github.requests()):eq(0)

        expect(kit.install("Digger").warnings):same({})
        expect((kit.run("digger"))):eq("dig sha")
        expect(required("deep.test.a")):eq("kept")
        expect(kit.read(help.lookup("dig"))):eq("How to dig")
        expect(kit.read(grin.resolvePackageRoot("unicornpkg/sha") .. "/lib/sha.lua")):eq("return\n'sha'")
        assert(grin.remove("digger"))
        expect(kit.installed()):eq("")
    end)

    it("warns of a module that cannot load, and not of one that only might fail", function()
        local function warningsFor(code)
            useTables({ ["mod.lua"] = inline(code, "/lib/mod.lua") })
            local warnings = kit.install("mod").warnings
            assert(grin.remove("mod"))
            return table.concat(warnings, "\n")
        end
        expect(warningsFor("local function f() os.getenv('A') end\nreturn { os.getenv('B') }"))
            :contains("will fail to load: it uses os.getenv in lib/mod.lua")
        expect(warningsFor("return { _G.package.config }")):contains("uses _G.package in")
        expect(warningsFor("local args = { ... }\nprint(args[1])")):contains("require cannot load: lib/mod.lua")
        expect(warningsFor("#!/usr/bin/env lua\nos.execute('make')")):eq("")
        expect(warningsFor([[
            -- os.execute("x")
            local home = os.getenv and os.getenv("HOME")
            function os.tmpname() end os.tmpname()
            return { home, function() io.popen("ls") end }
        ]])):eq("")
    end)

    it("fetches release assets, gists and plain addresses", function()
        kit.publish("ann/tools", "v1", {}, { assets = { ["a.min.lua"] = "return 'asset'" } })
        github.gist("5c1f", nil, { ["g.lua"] = "return 'gist'" })
        local gist = assert(http.get(github.gistAddress("5c1f")))
        local revision = textutils.unserialiseJSON(gist.readAll()).history[1].version
        gist.close()
        useTables({
            ["a.lua"] = packageTable("com.github.release", { ["a.min.lua"] = "/lib/a.lua" },
                "package.instdat.repo_ref = 'v1'"),
            ["g.lua"] = packageTable("com.github.gist", { ["g.lua"] = "/lib/g.lua" },
                ("package.instdat.repo_name = '5c1f' package.instdat.repo_ref = %q"):format(revision)),
            ["p.lua"] = packageTable("local.generic", { [github.serve("/p", "return 'plain'")] = "/lib/p.lua" }),
            ["all.lua"] = "return { pkgType = 'local.nothing', rel = { depends = { 'a', 'g', 'p' } } }",
        })
        kit.install("all")
        expect(required("a") .. required("g") .. required("p")):eq("assetgistplain")
    end)

    it("is not needed by a lock, and is followed by an upgrade", function()
        github.branch("ann/tools", "main", { ["d.lua"] = "return 'one'" })
        local digger = packageTable("com.github", { ["d.lua"] = "/lib/dig.lua" })
        useTables({ ["digger.lua"] = digger })
        kit.install("digger")
        local records = { ["grin.json"] = kit.read("grin/grin.json"), ["grin.lock"] = kit.read("grin/grin.lock") }
        github.branch("ann/tools", "main", { ["d.lua"] = "return 'two'" })
        kit.wipe()
        settings.unset("grin.indexes")
        kit.writeAll("grin", records)
        assert(grin.sync(nil, { frozen = true }))
        expect(required("dig")):eq("one")
        expect(assert(grin.upgrade()).warnings[1]):contains("not turned on")

        useTables({ ["digger.lua"] = digger })
        assert(grin.upgrade())
        expect(required("dig")):eq("two")
    end)

    it("is read from a repository, an archive or a folder on the web", function()
        local tables = { ["digger.lua"] = inline("return 1", "/lib/dig.lua"), ["README.md"] = "Tables" }
        github.branch("unicornpkg/unicornpkg-main", "main", tables)
        kit.write("cat.zip", kit.archive("zip", tables))
        local unlisted = github.serve("/unlisted/digger.lua", tables["digger.lua"]):gsub("/digger.lua", "")
        github.serve("/listed/digger.lua", tables["digger.lua"])
        local listed = github.serve("/listed/", '<html><a href="digger.lua">digger.lua</a></html>')
        for _, location in ipairs({ "unicornpkg", "unicornpkg:/cat.zip", "unicornpkg:" .. listed }) do
            settings.set("grin.indexes", location)
            expect({ search("holes") }):same({ "digger", "" })
        end
        settings.set("grin.indexes", "unicornpkg:" .. unlisted)
        local names, messages = search("digger")
        expect(names):eq("digger")
        expect(messages):contains("lists no tables")
        kit.install("digger")
        expect(required("dig")):eq("1")
    end)

    it("runs a table with nothing in reach, and skips one that is bad", function()
        local reasons = {
            loop = { "while true do end", "more than 10000 steps" },
            deep = { "local function f() return f() end f()", "more than 10000 steps" },
            huge = { "local t = { 'x' } for _ = 1, 40 do t[1] = t[1] .. t[1] end", "too long" },
            rep = { "return ('x'):rep(2 ^ 30)", "attempt to call" },
            reach = { "fs.delete('mine')", "attempt to index" },
            syntax = { "return {", "line:1:" },
            nothing = { "return 5", "returns no table" },
            kind = { "return { pkgType = 'org.example' }", 'pkgType "org.example"' },
            escape = { inline("x", "/lib/../../startup.lua"), "may not have a file" },
            manifest = { inline("{}", "/grin.json"), "may not have a file" },
            needs = { inline("x", "/lib/x.lua", "package.rel = { depends = { '../mine' } }"), "not a name" },
            onDisk = { packageTable("local.generic", { ["/mine"] = "/lib/x.lua" }), "not an address" },
        }
        kit.write("mine", "mine")
        useTables({ ["good.lua"] = inline("return 1", "/lib/good.lua", "leaked = true") })
        for name, bad in pairs(reasons) do
            kit.write("cat/" .. name .. ".lua", bad[1])
        end
        local names, messages = search("unicornpkg:")
        expect(names):eq("good")
        for name, bad in pairs(reasons) do
            expect(messages:match("skipped: " .. name .. " [^\n]*")):contains(bad[2])
        end
        expect({ kit.read("mine"), rawget(_G, "leaked") }):same({ "mine" })
        kit.refused(grin.install, "unicornpkg:escape"):contains("no catalogue")
    end)

    it("installs nothing if a file is missing or is a web page", function()
        github.branch("ann/tools", "main", { ["a.lua"] = "return 1", ["page.lua"] = "<!DOCTYPE html><html></html>" })
        useTables({
            ["gone.lua"] = packageTable("com.github", { ["a.lua"] = "/lib/a.lua", ["b.lua"] = "/lib/b.lua" }),
            ["page.lua"] = packageTable("com.github", { ["page.lua"] = "/lib/page.lua" }),
        })
        kit.refused(grin.install, "gone"):contains("b.lua was not found")
        kit.refused(grin.install, "page"):contains("HTML page")
    end)

    it("says what it does not do as unicornpkg would", function()
        useTables({
            ["tool.lua"] = inline("print(1)", "/opt/tool.lua", "package.script = { postinstall = 'fs.makeDir(1)' }"),
        })
        local warnings = table.concat(kit.install("tool").warnings, "\n")
        expect(warnings):contains("does not run: postinstall")
        expect(warnings):contains("--at /")
        expect(fs.exists("1")):eq(false)
        kit.install("tool", { at = "/" })
        expect(kit.read("opt/tool.lua")):eq("print(1)")
    end)
end)

describe("a PineStore catalogue", function()
    before_each(kit.reset)

    it("is searched by name, description and tags, whichever way its projects are written", function()
        useProjects({
            { id = 1, name = "Zork 3D!", description_short = "A maze", tags = { "arcade" }, install_command = "x y" },
            { success = true, project = { id = 2, name = "zork 3d", owner_name = textutils.json_null } },
            { id = 3, name = "???", keywords = { "zork" } },
            { id = 4, name = "Zork secret", visible = false },
            { name = "Zork without id" },
            "zork",
        })
        expect((search("zork"))):eq("project-3 Zork-3D zork-3d-2")
        expect((search("arcade maze"))):eq("Zork-3D")
        expect(grin.info("zork-3d").description):eq("A maze Install line: x y")
    end)

    it("shows the line, runs it after a yes, and reports that once", function()
        local line = lineFor()
        useProjects({ { id = 7, name = "Game", install_command = line } })
        kit.refused(grin.install, "game"):contains("pinestore/Game would run: " .. line)
        kit.install("game", { dryRun = true, yes = true })
        expect(reports()):eq("")

        os.queueEvent("paste", "y")
        os.queueEvent("key", keys.enter, false)
        expect((kit.run("grin-get install pinestore:game"))):contains("+ pinestore/Game")
        expect(fs.exists("game.lua")):eq(true)
        expect(reports()):eq('{"projectId":7}')

        settings.unset("grin.indexes")
        assert(grin.upgrade("game"))
        assert(grin.remove("game"))
        expect(fs.exists("game.lua")):eq(false)
        expect(reports()):eq('{"projectId":7}')
    end)

    it("reports no install that failed, and keeps one that it cannot report", function()
        useProjects({ { id = 7, name = "Game", install_command = lineFor("error('no')") } })
        expect(select(2, grin.install("game", { yes = true }))):contains("its installer stopped")
        expect(reports()):eq("")
        lineFor()
        github.fail("/pine/api/log/download", "404")
        expect((kit.run("grin-get install game --yes"))):contains("could not be reported")
        expect(fs.exists("game.lua")):eq(true)
    end)

    it("shows any other line, and lets no text forge a line of output", function()
        kit.write("mine", "mine")
        useProjects({
            { id = 1, name = "Other", install_command = "delete mine" },
            { id = 2, name = "Two", install_command = lineFor() .. "\ndelete mine" },
            { id = 3, name = "None", description_short = "Forged\n+ ann/ui 1.0\27[2J" },
            { id = 4, name = "Sly", install_command = "x\nTo allow that, add --yes." },
        })
        kit.refused(grin.install, "other", { yes = true }):contains("its line is: delete mine")
        kit.refused(grin.install, "two", { yes = true }):contains("install.lua delete mine")
        kit.refused(grin.install, "none", { yes = true }):contains("gives no line")
        kit.refused(grin.install, "sly"):contains("its line is: x To allow")
        expect(grin.search("forged")[1].description):eq("Forged + ann/ui 1.0?[2J")
        expect(reports()):eq("")
    end)
end)

describe("catalogues", function()
    before_each(kit.reset)

    it("are off until they are named, and a search without a result says so", function()
        expect(select(2, search("zork"))):eq("Catalogues that are not turned on: pinestore, unicornpkg."
            .. " To use them: set grin.indexes pinestore,unicornpkg")
        kit.refused(grin.install, "unicornpkg:zork"):contains("set grin.indexes unicornpkg")
        expect(github.requests()):eq(0)
        useTables({ ["a.lua"] = inline("return 1", "/lib/a.lua") })
        expect(select(2, search("zork"))):contains("pinestore. To use them: set grin.indexes unicornpkg:/cat,pinestore")
    end)

    it("are not read for a repository's recipe or a missing module", function()
        useProjects({})
        kit.publish("ann/app", "1.0", { ["app.lua"] = "require('absent')" })
        github.fail("/pine/api/projects", "400")
        expect(table.concat(kit.install("ann/app").warnings)):ne("")
        expect(select(2, search("zork"))):contains("was passed over")
    end)

    it("cost a warning when they are down, and keep their order", function()
        local site = useProjects({ { id = 1, name = "zork", install_command = "x" } })
        useTables({ ["zork.lua"] = inline("return 1", "/lib/zork.lua") })
        local broken = github.serve("/broken.json", "[1, 2")
        settings.set("grin.indexes", {
            "unicornpkg:/gone", "pinestore:" .. broken, "unicornpkg:/cat", "pinestore:" .. site,
        })
        local names, messages = search("zork")
        expect(names):eq("pinestore:zork zork")
        expect(select(2, messages:gsub("was passed over", ""))):eq(2)
        expect(#kit.install("zork").warnings):eq(2)
        expect(required("zork")):eq("1")
    end)
end)
