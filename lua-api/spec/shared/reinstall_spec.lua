local kit = require("/spec/kit")

local ROOT = "grin/packages/u/door/1.0/"

before_each(function()
    kit.reset()
    kit.publish("u/door", "1.0", {
        ["grin.json"] = '{"scripts": {"prepare": "setup.lua"}}',
        ["setup.lua"] = "if fs.exists('jam') then error('jammed', 0) end"
            .. " local log = fs.open('log', 'a') log.write('x') log.close()",
        ["bin/door.lua"] = "print('open')",
    })
end)

describe("reinstall", function()
    it("runs a prepare script that was skipped, and again after that, at the same version", function()
        kit.install("u/door", { noScripts = true })
        kit.publish("u/door", "1.1", { ["bin/door.lua"] = "" })
        expect((kit.run("grin-get reinstall u/door"))):contains("+ u/door 1.0")
        expect(kit.read("log")):eq("x")
        assert(grin.reinstall("u/door"))
        expect(kit.read("log")):eq("xx")
        expect(kit.installed()):eq("u/door/1.0")
    end)

    it("saves an edit, which stays in place if the script fails", function()
        kit.install("u/door")
        kit.write(ROOT .. "bin/door.lua", "mine")
        kit.write("jam", "")
        kit.refused(grin.reinstall, "u/door"):contains("prepare script failed")
        expect(kit.read(ROOT .. "bin/door.lua")):eq("mine")
        fs.delete("jam")
        assert(grin.reinstall("u/door"))
        expect(kit.read(ROOT .. "bin/door.lua")):eq("print('open')")
        expect(kit.read("grin/saved/u/door/1.0/bin/door.lua")):eq("mine")
    end)

    it("needs the name of an installed package", function()
        kit.refused(grin.reinstall, "u/door"):contains("not installed")
        kit.refused(grin.reinstall):contains("Name a package to reinstall")
    end)
end)
