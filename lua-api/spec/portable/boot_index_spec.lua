-- The boot index must never make `grin.list` say anything but what the disk holds.
local kit = require("/spec/kit")

local INDEX = "grin/lib/boot-index"
local APP = "grin/packages/u/app/1.0"

local function listedWithoutIndex()
    fs.delete(INDEX)
    return grin.list()
end

local function replaceIn(path, old, new)
    kit.write(path, (kit.read(path):gsub(old, new)))
end

before_each(function()
    kit.reset()
    kit.library("u/lib", "1.0")
    kit.publish("u/app", "1.0", { ["bin/app"] = "", ["grin.json"] = '{"dependencies": ["u/lib"], "lib": "a"}' })
    kit.install("u/app")
end)

describe("the boot index", function()
    it("is written by a change, and gives every field in tables of the caller's own", function()
        local stamp = fs.attributes(INDEX).created
        grin.list()[1].bin[1] = "spoilt"
        local listed = grin.list()
        expect(fs.attributes(INDEX).created):eq(stamp)
        expect(listed):same(listedWithoutIndex())
    end)

    local CHANGES = {
        ["a new package"] = function() kit.write("grin/packages/me/tool/1/tool.lua", "") end,
        ["a new version"] = function() kit.write("grin/packages/u/lib/dev/lib.lua", "") end,
        ["a deleted package"] = function() fs.delete("grin/packages/u/lib") end,
        ["a new help folder"] = function() fs.makeDir(APP .. "/help") end,
        ["a new startup"] = function() kit.write(APP .. "/bin/startup.lua", "") end,
        ["a file in place of a folder"] = function()
            fs.delete(APP .. "/bin")
            kit.write(APP .. "/bin", "")
        end,
        ["a manifest edited to the same size"] = function()
            sleep(0.05)
            replaceIn(APP .. "/grin.json", '"a"', '"b"')
        end,
        ["an edited lock"] = function() replaceIn("grin/grin.lock", '"version": "1.0"', '"version": "1.0.0"') end,
        ["a changed limit"] = function() settings.set("grin.limits.jsonDepth", 1) end,
    }
    for name, change in pairs(CHANGES) do
        it("notices " .. name, function()
            local before = grin.list()
            change()
            local after = grin.list()
            local fromNewIndex = grin.list()
            local wanted = listedWithoutIndex()
            settings.unset("grin.limits.jsonDepth")
            expect(json.encode(after) == json.encode(before)):eq(false)
            expect(after):same(wanted)
            expect(fromNewIndex):same(wanted)
        end)
    end

    it("is replaced if it is cut short", function()
        local wanted, whole = grin.list(), kit.read(INDEX)
        for _, length in ipairs({ 0, 20, whole:find("\n\n") + 1, #whole - 1 }) do
            kit.write(INDEX, whole:sub(1, length))
            expect(grin.list()):same(wanted)
            expect(kit.read(INDEX)):eq(whole)
        end
    end)

    it("does not hide a damaged lock", function()
        kit.write("grin/grin.lock", "{")
        local warnings = 0
        for _ = 1, 2 do
            grin.list({ onMessage = function() warnings = warnings + 1 end })
        end
        expect(warnings):eq(2)
    end)

    it("is done without on a disk that is nearly full", function()
        local wanted = listedWithoutIndex()
        fs.delete(INDEX)
        kit.write("filler", ("x"):rep(fs.getFreeSpace("") - 5000))
        expect(grin.list()):same(wanted)
        expect(fs.exists(INDEX)):eq(false)
    end)
end)
