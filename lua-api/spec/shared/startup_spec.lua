local kit = require("/spec/kit")

-- A startup runs once a boot for each name, so every test has names of its own.
local function publish(name, code, dependency)
    kit.publish(name, "1.0", {
        ["bin/startup.lua"] = code,
        ["grin.json"] = textutils.serialiseJSON({ dependencies = dependency }),
    })
end

local function boot()
    return (kit.run("/grin/bin/grin-startup.lua"))
end

before_each(kit.reset)

describe("startups", function()
    it("run side by side, dependencies first, once a boot, and with no request", function()
        publish("u/a", "print('a') os.queueEvent('go') os.pullEvent('go') print('a done')", "u/z")
        publish("u/z", "print('z') os.pullEvent('go') print(shell.getRunningProgram())")
        kit.install("u/a")
        kit.github.forgetRequests()
        expect(boot()):eq("z\na\ngrin/packages/u/z/1.0/bin/startup.lua\na done")
        expect(boot()):eq("")
        expect(kit.github.requests()):eq(0)
    end)

    it("start when grin-get installs their package, and not at the next install", function()
        kit.publish("u/now", "1.0", { ["boot.lua"] = "print('up')", ["grin.json"] = '{"startup": "boot.lua"}' })
        kit.library("u/later", "1.0")
        expect((kit.run("grin-get install u/now"))):eq("+ u/now 1.0\nup")
        expect((kit.run("grin-get install u/later"))):eq("+ u/later 1.0")
    end)

    it("go on when one fails, and give way to Ctrl+T when one never returns", function()
        publish("u/fails", "error('out of order')")
        publish("u/stays", "os.queueEvent('terminate') while true do os.pullEventRaw() end")
        publish("u/works", "print('working')")
        kit.install({ "u/fails", "u/stays", "u/works" })
        expect(boot()):contains("out of order"):contains("startup of u/fails failed"):contains("working")
    end)

    it("are skipped by a setting", function()
        publish("u/skipped", "print('up')")
        kit.install("u/skipped")
        settings.set("grin.startup", false)
        expect(boot()):eq("")
    end)

    it("can teach the computer the dialect that their dependents are written in", function()
        stub(_G, "loadfile", loadfile)
        publish("u/teacher", [[
            local plain = loadfile
            function _G.loadfile(path, mode, env)
                return path:find("u/pupil") and load("print('understood')", "=pupil", "t", env)
                    or plain(path, mode, env)
            end
        ]])
        publish("u/pupil", "@say understood", "u/teacher")
        kit.install("u/pupil")
        expect(boot()):eq("understood")
    end)
end)
