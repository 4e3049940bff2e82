local kit = require("/spec/kit")

local function publish(fields, files)
    files = files or { ["lib/app.lua"] = "return 1" }
    files["grin.json"] = textutils.serialiseJSON(fields)
    kit.publish("u/app", "1.0", files)
end

local function warnings(change)
    return expect(table.concat(change.warnings, "\n"))
end

before_each(kit.reset)

describe("a path in the wrong letter case", function()
    it("is found for bin, lib, help and startup", function()
        publish({ bin = "Programs", lib = "SRC/mods", help = "Docs", startup = "Boot.lua" }, {
            ["programs/hi.lua"] = "print(require('greeting'))",
            ["src/Mods/greeting.lua"] = "return 'hello'",
            ["docs/hi.txt"] = "Greets.",
            ["boot.lua"] = "fs.makeDir('/booted')",
        })
        warnings(kit.install("u/app")):eq("")
        kit.boot()
        expect((kit.run("hi"))):eq("hello")
        expect(help.lookup("hi")):contains("docs/hi.txt")
        expect(fs.exists("booted")):eq(true)
    end)

    it("is found for export and scripts", function()
        local script = "fs.makeDir('/ran/%s')"
        publish({ export = "SRC", scripts = { prepare = "Hooks/Up.lua", remove = "Down.lua" } },
            { ["src/lib/app.lua"] = "return 1", ["src/hooks/up.lua"] = script:format("up"),
                ["src/down.lua"] = script:format("down") })
        warnings(kit.install("u/app")):eq("")
        assert(grin.remove("u/app"))
        expect(fs.list("ran")):same({ "down", "up" })
    end)
end)

describe("a warning", function()
    it("names a folder or startup that is not there", function()
        publish({ bin = "tools", lib = "lib:.", startup = "boot.lua" })
        warnings(kit.install("u/app")):eq('u/app 1.0: "bin" names "tools", which is not in the package.\n'
            .. 'u/app 1.0: "startup" names "boot.lua", which is not in the package.')
    end)

    it("names a misspelt field or option, only when the package is added", function()
        kit.publish("u/lib", "1.0")
        publish({ dependancies = "u/x", Help = "x", dependencies = { ["u/lib"] = { verison = "^2" } } })
        local change = kit.install("u/app")
        expect(#change.warnings):eq(3)
        warnings(change):contains('u/app 1.0: grin.json: "dependancies" is not known')
            :contains('Did you mean "dependencies"?'):contains('"help"?'):contains('"version"?')
        warnings(kit.install("u/app")):eq("")
    end)

    it("names a misspelt field of a project", function()
        kit.write("project/grin.json", '{"dev_dependencies": []}')
        warnings(assert(grin.sync("project"))):contains('Did you mean "devDependencies"?')
    end)

    it("is not given for the fields of other tools", function()
        local fields = {}
        for name in ("$schema author game homepage keywords license main peerDependencies sources url"):gmatch("%S+") do
            fields[name] = "x"
        end
        publish(fields)
        warnings(kit.install("u/app")):eq("")
    end)
end)
