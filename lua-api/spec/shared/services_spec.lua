local kit = require("/spec/kit")

local ECHO = [[
    print("started %s")
    while true do
        local name, value = os.pullEventRaw()
        if name == "ping" then os.queueEvent("pong", "%s " .. value) end
        if name == "terminate" then _G.lastStopped = "%s" return end
    end
]]

local function publish(name, tag, code)
    code = code or ECHO:gsub("%%s", tag)
    kit.publish(name, tag, { ["serve.lua"] = code, ["grin.json"] = '{"service": "serve.lua"}' })
end

-- The answers to one ping, which the spec sees too. Each event goes round the queue once.
local function ping()
    local answers = {}
    os.queueEvent("ping", "x")
    os.queueEvent("asked")
    repeat
        local name, value = os.pullEventRaw()
        answers[#answers + 1] = name == "ping" and name or name == "pong" and value or nil
        if name == "asked" then
            os.queueEvent("answered")
        end
    until name == "answered"
    return table.concat(answers, ", ")
end

before_each(kit.reset)
after_each(kit.reset)

describe("a service", function()
    it("starts, is replaced and stops with its package, and prints to its log alone", function()
        stub(_G, "lastStopped", false)
        publish("u/echo", "1.0")
        expect((kit.run("grin-get install u/echo"))):eq("+ u/echo 1.0")
        expect(ping()):eq("ping, 1.0 x")
        publish("u/echo", "1.1")
        assert(grin.upgrade())
        expect(ping() .. " " .. _G.lastStopped):eq("ping, 1.1 x 1.0")
        expect(kit.read("grin/logs/u+echo.log")):eq("started 1.0\nstarted 1.1\n")
        assert(grin.remove("echo"))
        expect(ping()):eq("ping")
        expect(fs.exists("grin/logs/u+echo.log")):eq(false)
    end)

    it("survives Ctrl+T, another boot script, and other software that runs beside rednet", function()
        publish("u/echo", "1.0")
        kit.install("u/echo")
        kit.boot()
        getfenv(rednet.run).os = setmetatable({ pullEventRaw = coroutine.yield }, { __index = os })
        os.queueEvent("terminate")
        expect(ping()):eq("ping, 1.0 x")
    end)

    it("keeps only the end of its output", function()
        publish("u/loud", "1.0", "for line = 1, 900 do print('line ' .. line) end")
        kit.install("u/loud")
        local log = kit.read("grin/logs/u+loud.log")
        expect(#log):eq(4000)
        expect(log:sub(-18)):eq("line 899\nline 900\n")
        expect(grin.startups()[1].state):eq("ended")
    end)

    it("is started again after a crash, with a wait that grows", function()
        local startTimer = os.startTimer
        stub(os, "startTimer", function()
            return startTimer(0)
        end)
        publish("u/weak", "1.0", "os.queueEvent('up') error('broke', 0)")
        kit.install("u/weak")
        for _ = 1, 3 do
            os.pullEvent("up")
        end
        expect(kit.read("grin/logs/u+weak.log")):contains("broke\nIt crashed, and starts again in 1 s.\n"
            .. "broke\nIt crashed, and starts again in 2 s.\nbroke\nIt crashed, and starts again in 4 s.\n")
    end)

    it("does not run when the setting skips startups", function()
        settings.set("grin.startup", false)
        publish("u/echo", "1.0")
        kit.install("u/echo")
        expect(ping()):eq("ping")
    end)
end)

describe("grin-get startup", function()
    it("turns a service off and on, keeps that through an upgrade, and forgets it with the package", function()
        publish("u/echo", "1.0")
        kit.install("u/echo")
        expect((kit.run("grin-get startup"))):eq("u/echo service: on, running /grin/logs/u+echo.log")
        expect((kit.run("grin-get startup ECHO off"))):contains("u/echo service: off")
        publish("u/echo", "1.1")
        assert(grin.upgrade())
        expect(ping()):eq("ping")
        expect(grin.setStartup("u/echo", "on")):eq("u/echo")
        expect(ping()):eq("ping, 1.1 x")
        assert(grin.setStartup("u/echo", "off"))
        assert(grin.remove("u/echo"))
        expect(fs.exists("grin/startups.txt")):eq(false)
        kit.install("u/echo")
        expect(ping()):eq("ping, 1.1 x")
    end)

    it("moves a startup to the background, and turns on one that is off to begin with", function()
        kit.publish("u/behind", "1.0", { ["bin/startup.lua"] = ECHO:gsub("%%s", "b") })
        kit.publish("u/shy", "1.0", { ["startup.lua"] = "print('up')" })
        kit.install({ "u/behind", "u/shy" })
        kit.setLayout("u/shy", { startupOff = true })
        kit.run("grin startup behind background")
        expect((kit.run("/grin/bin/grin-startup.lua"))):eq("")
        expect(ping()):eq("ping, b x")
        expect((kit.run("grin-get startup shy on"))):eq("u/shy startup: on, from the next boot")
        expect((kit.run("/grin/bin/grin-startup.lua"))):eq("up")
        assert(grin.remove("u/shy"))
        expect(kit.read("grin/startups.txt")):eq("u/behind background\n")
    end)

    it("refuses what it cannot do", function()
        kit.library("u/plain", "1.0")
        kit.install("u/plain")
        kit.refused(grin.setStartup, "plain", "off"):eq("u/plain has no startup or service.")
        kit.refused(grin.setStartup, "u/none", "off"):eq("u/none is not installed.")
        kit.refused(grin.setStartup, "plain", "maybe"):contains("Choose on, off or background")
        expect((kit.run("grin-get startup"))):eq("No package has a startup or a service.")
    end)
end)

describe("a startup that does not return", function()
    it("is named on the screen, with the ways out", function()
        kit.publish("u/endless", "1.0", { ["bin/startup.lua"] = "os.pullEvent('never')" })
        kit.install("u/endless")
        stub(os, "startTimer", function()
            os.queueEvent("timer", -1)
            os.queueEvent("terminate")
            return -1
        end)
        expect((kit.run("/grin/bin/grin-startup.lua"))):contains("The startup of u/endless is running. Hold Ctrl+T")
            :contains("grin-get startup u/endless background")
    end)
end)
