-- The game's rules, which only the portable engine has to live by.
local kit = require("/spec/kit")
local github = kit.github

before_each(kit.reset)

-- Leaves about so many bytes free.
local function fillTo(free)
    kit.write("filler", ("x"):rep(fs.getFreeSpace("") - free))
end

describe("a small disk", function()
    local function publishLarge(tag)
        kit.publish("u/big", tag, { data = tag:rep(200000) })
    end

    it("refuses an upgrade that does not fit beside the old version, and does it with lowSpace", function()
        publishLarge("1.0")
        kit.install("u/big")
        publishLarge("2.0")
        kit.refused(grin.upgrade):matches("needs 60%d,%d%d%d bytes, and the disk has [%d,]+ free")
            :contains("--low-space")
        assert(grin.upgrade(nil, { lowSpace = true }))
        expect(kit.installed()):eq("u/big/2.0")
    end)

    it("keeps the old version, even with lowSpace, when the new one is damaged", function()
        kit.publish("u/app", "1.0", { data = kit.prose(20000) })
        kit.install("u/app")
        local zip = kit.archive("zip", { data = kit.prose(20000, 2) })
        kit.publish("u/app", "2.0", nil, { assets = { ["app.zip"] = zip:sub(1, 500) .. "????" .. zip:sub(505) } })
        fillTo(10000)
        kit.refused(grin.upgrade, nil, { lowSpace = true }):contains("damaged")
    end)

    it("refuses a repository that is mostly not its library, and names the parts", function()
        kit.publish("u/ui", "1.0", { ["data/film"] = ("x"):rep(1100000), ["ui/init.lua"] = "" }, { assets = {} })
        kit.refused(grin.install, "u/ui"):matches("data/%s+1,100,000.*ui/.*%-%-include")
        kit.install("u/ui", { include = "ui/**" })
    end)

    it("is never overrun by a change that was said to fit", function()
        kit.library("u/app", "1.0", "v/lib")
        kit.publish("v/lib", "1.0", { ["a/b/c"] = kit.prose(3000), d = "" })
        fillTo(0)
        local needed = select(2, grin.install("u/app")):match("needs ([%d,]+)"):gsub(",", "")
        fs.delete("filler")
        fillTo(tonumber(needed))
        kit.install("u/app")
    end)

    it("can have a small package removed when it has no room for a journal, and saves the edits", function()
        for _, name in ipairs({ "a", "b", "c", "d" }) do
            kit.library("u/" .. name, "1.0")
        end
        kit.write("lib/d.lua", "mine")
        kit.install({ "u/a", "u/b", "u/c" })
        kit.install("u/d", { at = "/" })
        kit.write("grin/packages/u/b/1.0/lib/b.lua", "edited")
        for _, name in ipairs({ "u/a", "u/b", "u/d" }) do
            fs.delete("filler")
            fillTo(10)
            assert(grin.remove(name))
        end
        expect(grin.verify()):same({})
        expect(kit.installed()):eq("u/c/1.0")
        expect(kit.read("grin/saved-u-b-1.0/lib/b.lua")):eq("edited")
        expect(kit.read("lib/d.lua")):eq("mine")
    end)

    it("names what fills it when a small package does not fit", function()
        kit.library("u/app", "1.0")
        fillTo(10)
        expect(kit.refused(grin.install, "u/app"):matches("/filler%s+%d").value:find("--include", 1, true)):eq(nil)
    end)

    it("upgrades placed files with lowSpace, and still gives back what they displaced", function()
        kit.write("data", "mine")
        publishLarge("1.0")
        kit.install("u/big", { at = "/" })
        publishLarge("2.0")
        kit.refused(grin.upgrade):contains("--low-space")
        assert(grin.upgrade(nil, { lowSpace = true }))
        expect(kit.read("data"):sub(1, 3)):eq("2.0")
        assert(grin.remove("u/big"))
        expect(kit.read("data")):eq("mine")
    end)

    it("can have a package removed when it is full", function()
        kit.publish("u/app", "1.0", { data = kit.prose(20000) })
        kit.install("u/app")
        fillTo(0)
        assert(grin.remove("u/app"))
        expect(kit.installed()):eq("")
    end)
end)

describe("long work", function()
    it("never goes a second without yielding, and keeps the caller's timer", function()
        kit.write("big.zip", kit.archive("zip", { data = kit.prose(500000) }))
        -- A clock that gains 20 ms at each look makes the count of looks, and not this machine's speed, decide.
        local now, longest, sinceYield, yields = os.epoch("utc"), 0, 0, 0
        stub(os, "epoch", function()
            now, sinceYield = now + 20, sinceYield + 20
            longest = math.max(longest, sinceYield)
            return now
        end)
        local timer = os.startTimer(0)
        parallel.waitForAny(function()
            kit.install("/big.zip")
        end, function()
            while coroutine.yield() do
                sinceYield, yields = 0, yields + 1
            end
        end)
        expect(longest < 1000):eq(true)
        expect(yields > 100):eq(true)
        expect(select(2, os.pullEvent("timer"))):eq(timer)
    end)

    it("stops at Ctrl+T, and leaves nothing behind", function()
        kit.library("u/lib", "1.0")
        os.queueEvent("terminate")
        expect.error(grin.install, "u/lib"):eq("Terminated")
        expect(kit.files()):same({})
    end)

    it("does not hold up the next change when its program drops it", function()
        kit.library("u/a", "1.0")
        kit.library("u/b", "1.0")
        parallel.waitForAny(function()
            grin.install("u/a")
        end, function() end)
        kit.install("u/b")
        expect(kit.installed()):eq("u/b/1.0")
    end)
end)

describe("HTTP", function()
    it("may be turned off, and a floppy still installs", function()
        kit.write("disk/tool.zip", kit.archive("zip", { ["tool.lua"] = "" }))
        stub(_G, "http", nil)
        kit.install("/disk/tool.zip")
        kit.refused(grin.install, "u/lib"):contains("HTTP is turned off on this server")
    end)

    it("takes the token to the API alone, and so reaches a private repository", function()
        kit.library("u/asset", "1.0", "u/source")
        kit.publish("u/source", "1.0", nil, { assets = {} })
        github.private("u/asset")
        github.private("u/source")
        settings.set("grin.github_token", "stand-in-token")
        kit.install("u/asset")
        expect(kit.installed()):eq("u/asset/1.0 u/source/1.0")
        expect(github.strayTokens()):eq(0)
        expect(textutils.serialise(kit.files()):find("stand-in-token", 1, true)):eq(nil)
    end)

    it("names the setting when the token is wrong", function()
        settings.set("grin.github_token", "stale")
        kit.refused(grin.install, "u/lib"):contains("grin.github_token")
    end)

    it("asks for a level of the graph at once", function()
        kit.library("u/a", "1.0")
        kit.library("u/b", "1.0")
        -- With the clock stopped, no worker pauses before it has sent its request, however slow this machine is.
        local now = os.epoch("utc")
        stub(os, "epoch", function()
            return now
        end)
        local request, sent = http.request, 0
        stub(http, "request", function(...)
            sent = sent + 1
            return request(...)
        end)
        parallel.waitForAll(function()
            kit.install({ "u/a", "u/b" })
        end, function()
            os.pullEvent("http_success")
            expect(sent >= 2):eq(true)
        end)
    end)
end)

describe("what only the Java core can do", function()
    it("is named", function()
        kit.refused(grin.install, "git+https://example.invalid/x.git")
            :contains("a Git repository needs the grin command")
        kit.refused(grin.install, "file:/home/x"):contains("a path on the host needs the grin command")
    end)
end)

describe("the grin program", function()
    it("says where it unpacks", function()
        kit.publish("u/app", "1.0")
        fs.makeDir("here")
        shell.setDir("here")
        expect((kit.run("grin -u u -r app out"))):contains("\nUnpacking into /here/out\n")
    end)
end)
