local kit = require("/spec/kit")
local github = kit.github

local function tags(count)
    local list = {}
    for minor = 1, count do
        list[minor] = "1." .. minor
    end
    return table.concat(list, " ")
end

before_each(kit.reset)

describe("GitHub", function()
    it("is read to the last page", function()
        kit.publish("u/lib", tags(105))
        kit.install("u/lib/1.1")
        expect(github.apiRequests()):eq(2)
    end)

    it("may refuse a later page, which costs a warning", function()
        kit.publish("u/long", tags(101))
        github.fail("/repositories/", "422")
        expect(kit.install("u/long").warnings[1]):contains("versions are missing")
        expect(kit.installed()):eq("u/long/1.101")
    end)

    it("may send long notes with escapes, which are not stored", function()
        kit.publish("u/lib", tags(100), nil,
            { notes = '\240\159\152\128 "quoted" \\ \1\n' .. ("x"):rep(480), notesRepeated = 100 })
        kit.install("u/lib")
        expect(kit.installed()):eq("u/lib/1.100")
        expect(#kit.read("grin/packages/u/lib/releases.json") < 2000):eq(true)
    end)

    it("says when its limit ends, and how to get a higher one", function()
        kit.publish("u/unseen", "1.0")
        github.useUpLimit()
        kit.refused(grin.install, "u/unseen"):matches("%d%d:%d%d"):matches("[Tt][Oo][Kk][Ee][Nn]")
        expect(github.apiRequests()):eq(1)
    end)

    it("is done without at its limit, where a list was kept", function()
        kit.publish("u/seen", "1.0 2.0")
        kit.install("u/seen")
        github.useUpLimit()
        local change = kit.install("u/seen@1.0")
        expect(kit.installed()):eq("u/seen/1.0")
        expect(table.concat(change.warnings) .. table.concat(change.notes)):contains("limit")
    end)

    it("has a secondary limit, which is met like the first", function()
        kit.publish("u/busy", "1.0 2.0")
        github.fail("/repos/u/busy/", "secondary unexplained")
        kit.refused(grin.install, "u/busy"):contains("in 5 min")
        kit.refused(grin.install, "u/busy"):contains("in 1 min")
        kit.install("u/busy")
        github.fail("/repos/u/busy/", "secondary")
        expect(kit.install("u/busy@1.0").warnings[1]):contains("limit")
    end)

    it("names a refusal, a missing repository, and one with nothing in it", function()
        kit.publish("u/lib", "1.0")
        github.fail("/repos/u/lib/", "403")
        kit.refused(grin.install, "u/lib"):contains("403")
        kit.refused(grin.install, "u/none"):contains("private")
        github.private("u/secret")
        kit.refused(grin.install, "u/secret"):contains("private")
        kit.publish("u/empty", "1.0", nil, { draft = true })
        kit.refused(grin.install, "u/empty@^2"):contains("u/empty")
    end)
end)

describe("a download", function()
    it("is tried again after a 429, a 502 and a cut", function()
        kit.library("u/app", "1.0", "u/a", "u/b")
        kit.library("u/a", "1.0")
        kit.library("u/b", "1.0")
        github.fail("/u/a/releases", "429")
        github.fail("/u/b/releases", "502")
        local url = github.serve("/cut.lua", kit.prose(5000))
        github.fail("/cut.lua", "cut")
        kit.install({ "u/app", url })
        expect(#grin.list()):eq(4)
    end)

    it("is given up after a few tries", function()
        kit.library("u/lib", "7.0")
        github.fail("/u/lib/releases", "502 502 502 502")
        kit.refused(grin.install, "u/lib"):contains("502")
    end)

    it("that has no bytes, or is a web page, is called that", function()
        kit.library("u/lib", "8.0")
        github.fail("/u/lib/releases", "empty html")
        kit.refused(grin.install, "u/lib"):contains("no bytes")
        kit.refused(grin.install, "u/lib"):contains("HTML page")
    end)

    it("follows a 308", function()
        github.serve("/moved/to.lua", "return 1")
        kit.install(kit.redirect("/moved/from.lua", 308, "to.lua"), { name = "u/moved" })
        expect(kit.read(grin.getFromPackage("u/moved", "from.lua"))):eq("return 1")
    end)

    it("is not made offline", function()
        kit.library("u/unfetched", "1.0")
        kit.refused(grin.install, "u/unfetched", { offline = true }):contains("offline")
        expect(github.requests()):eq(0)
    end)
end)

describe("the caller", function()
    it("gets back the events that arrived meanwhile, in order", function()
        kit.library("u/lib", "1.0")
        os.queueEvent("first", 1)
        -- More than a quick call gets round to, so that some are still queued when it ends.
        for number = 1, 100 do
            os.queueEvent("next", nil, number)
        end
        assert(grin.search("nothing"))
        kit.install("u/lib")
        expect({ os.pullEvent("first") }):same({ "first", 1 })
        for number = 1, 100 do
            expect({ os.pullEvent("next") }):same({ "next", nil, number })
        end
    end)

    it("keeps its timers", function()
        kit.library("u/lib", "1.0")
        local timer = os.startTimer(0)
        kit.install("u/lib")
        expect(select(2, os.pullEvent("timer"))):eq(timer)
    end)

    it("can make two changes at once", function()
        kit.library("u/a", "1.0")
        kit.library("u/b", "1.0")
        parallel.waitForAll(function()
            kit.install("u/a")
        end, function()
            kit.install("u/b")
        end)
        expect(kit.installed()):eq("u/a/1.0 u/b/1.0")
        expect(kit.read("grin/grin.lock")):contains("u/a/1.0"):contains("u/b/1.0")
    end)
end)
