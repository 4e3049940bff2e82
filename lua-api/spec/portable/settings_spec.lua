-- The sources that a computer's own settings name.
local kit = require("/spec/kit")
local github, install, installed = kit.github, kit.install, kit.installed

local SITE = settings.get("grin.github_web")

local function serveAll(folder, files)
    for path, contents in pairs(files) do
        github.serve(folder .. "/" .. path, contents)
    end
    return SITE .. folder
end

local function mirror()
    local zip = kit.archive("zip", { ["lib.lua"] = "mirrored" })
    local hash = github.sha256(nil, zip)
    local release = { version = "1.0", source = "U/Lib", kind = "asset", url = SITE .. "/gone.zip", sha256 = hash }
    return {
        ["packages/u/lib.json"] = textutils.serialiseJSON({ name = "U/Lib", releases = { release } }),
        ["index.json"] = '{"packages": {"lib": {"from": "U/Lib", "description": "From the mirror"}}}',
        ["files/" .. hash] = zip,
    }
end

before_each(kit.reset)

describe("a mirror", function()
    it("serves by address, with no request to GitHub, and the lock keeps the original address", function()
        settings.set("grin.servers", serveAll("/mirror", mirror()) .. "/")
        install("lib")
        expect(kit.read("grin/packages/U/Lib/1.0/lib.lua")):eq("mirrored")
        expect(kit.read("grin/grin.lock")):contains("/gone.zip")
        expect(github.apiRequests()):eq(0)
    end)

    it("serves from a floppy with HTTP off, also for a locked package", function()
        kit.writeAll("disk/m", mirror())
        settings.set("grin.servers", "https://example.invalid/off, /disk/m")
        stub(_G, "http", nil)
        install("u/lib")
        assert(grin.remove("u/lib"))
        assert(grin.undo())
        expect(installed()):eq("U/Lib/1.0")
    end)

    it("that holds part of a source archive serves only those who take that part", function()
        kit.publish("u/ui", "1.0", { ["ui/a"] = "1", ["docs/b"] = "2" }, { assets = {} })
        install("u/ui", { include = "ui/**" })
        local entry = json.decodeFromFile("grin/grin.lock").packages["u/ui/1.0"]
        entry.partial = true
        kit.wipe()
        kit.write("disk/packages/u/ui.json", json.encode({ name = "u/ui", releases = { entry } }))
        kit.write("disk/files/" .. entry.sha256, kit.archive("zip", { ["top/ui/a"] = "1" }))
        settings.set("grin.servers", "/disk")
        github.forgetRequests()
        install("u/ui", { include = "ui/**" })
        expect(github.requests()):eq(0)
        install("u/ui", { include = "docs/**" })
        expect(kit.files("grin/packages/u/ui/1.0")):same({ ["docs/b"] = "2" })
    end)

    it("gives way to GitHub for what it lacks, and with a warning when it is broken", function()
        kit.writeAll("disk", mirror())
        kit.write("disk/packages/u/other.json", "{broken")
        kit.publish("u/lib", "2.0")
        kit.publish("u/other", "1.0")
        settings.set("grin.servers", { "disk:/disk" })
        expect(install({ "u/lib@^2", "u/other" }).warnings[1]):contains("was passed over")
        expect(installed()):eq("u/lib/2.0 u/other/1.0")
    end)
end)

describe("a static server", function()
    it("serves name@version, with the extension that its meta file gives", function()
        settings.set("grin.servers", serveAll("/static", {
            ["util@1.2/meta"] = "# about\r\next: lua # code\r\n",
            ["util@1.2/util@1.2.lua"] = "return 1",
        }))
        install("util@1.2")
        expect(kit.files("grin/packages/server/util/1.2")):same({ ["util.lua"] = "return 1" })
        kit.refused(grin.install, "util@^1"):contains("cannot list versions")
        kit.refused(grin.install, "util@9"):contains("no index or server has this")
    end)
end)

describe("an index", function()
    it("gives its good entries, with one warning for the rest", function()
        kit.publish("u/ui", "1.0 2.0", { ["ui/init.lua"] = "", ["docs/a"] = "" })
        settings.set("grin.indexes", github.serve("/list.json", [[{"packages": {
            "ui": {"from": "u/ui", "include": ["ui/**"]}, "lost": {"description": "No source"}, "odd": 7
        }}]]))
        local warnings = install("UI@1.x").warnings
        expect(#warnings):eq(1)
        expect(warnings[1]):contains("lost, odd")
        expect(fs.list("grin/packages/u/ui/1.0")):same({ "ui" })
        expect(json.decodeFromFile("grin/grin.json").dependencies["u/ui"].version):eq("1.x")
    end)

    it("may be a folder or a package, and the first to know a name wins", function()
        kit.write("mine/index.json", '{"packages": {"basalt": {"from": "me/fork"}}}')
        kit.publish("u/list", "1.0", { ["index.json"] = '{"packages": {"basalt2": {"from": "u/b"}}}', other = "" })
        settings.set("grin.indexes", "/mine u/list /missing")
        local found = grin.search("basalt")
        expect({ found[1].from, found[2].from }):same({ "me/fork", "u/b" })
    end)
end)

describe("a URL rule", function()
    it("fills its address from the pattern's parts, its defaults and the version", function()
        github.serve("/r/ann/tool-stable.lua", "1")
        github.serve("/r/ann/tool-2.0.lua", "2")
        settings.set("grin.rules", {
            mine = { pattern = "{user}/{name}", url = SITE .. "/r/{user}/{name}-{version}.lua",
                defaults = { version = "stable" } },
        })
        install("mine:ann/tool")
        expect(installed()):eq("mine/tool/stable")
        install("mine:ann/tool@2.0")
        expect(installed()):eq("mine/tool/2.0")
        kit.refused(grin.install, "mine:ann"):contains("{user}/{name}")
    end)

    it("may be JSON, and may point a built-in rule at another host", function()
        github.serve("/forge/ann/lib/main.zip", kit.archive("zip", { ["lib-main/lib/x.lua"] = "1" }))
        settings.set("grin.rules", ('{"gitlab": "%s/forge/{user}/{repo}/{version}.zip"}'):format(SITE))
        install("gitlab:ann/lib#main")
        expect(kit.files("grin/packages/gitlab/lib/main")):same({ ["lib/x.lua"] = "1" })
    end)

    it("runs its Lua before and after", function()
        github.serve("/loud/NOTE.txt", "text")
        settings.set("grin.rules", { loud = {
            url = SITE .. "/loud/{name}.txt",
            before = "parts.name = parts.name:upper()",
            after = "return { [parts.name .. '.lua'] = 'return \"' .. files['NOTE.txt'] .. '\"' }",
        } })
        install("loud:note")
        expect(require("note")):eq("text")
    end)
end)
