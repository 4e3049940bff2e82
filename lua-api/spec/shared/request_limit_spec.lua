local kit = require("/spec/kit")
local github = kit.github
local install, installed = kit.install, kit.installed

local FILES = { ["lib.lua"] = "return 'sources'" }

local function warnings(change)
    return table.concat(assert(change).warnings, "\n")
end

before_each(kit.reset)

describe("a package", function()
    local function publishEachKind()
        kit.publish("u/released", "1.0 2.0", FILES, { assets = {} })
        github.tag("u/tagged", "v1", FILES)
        github.branch("u/bare", "main", FILES)
        github.branch("u/branch", "next", FILES)
        return { "u/released", "u/tagged", "u/bare", "u/branch#next" }
    end

    it("costs at most one request to the API, whatever it has", function()
        for _, spec in ipairs(publishEachKind()) do
            github.forgetRequests()
            install(spec)
            expect(github.apiRequests() <= 1):eq(true)
        end
    end)

    it("is installed from a server that has only the API", function()
        github.onlyApi()
        install(publishEachKind())
        expect(installed()):eq("u/bare/HEAD u/branch/next u/released/2.0 u/tagged/v1")
    end)

    it("is installed with no requests left", function()
        github.useUpLimit()
        install(publishEachKind())
        expect(installed()):eq("u/bare/HEAD u/branch/next u/released/2.0 u/tagged/v1")
    end)
end)

describe("past the API's limit", function()
    it("ranges, dependencies and upgrades work, and the API is asked only once", function()
        kit.library("u/app", "1.0", "u/lib@^1")
        kit.publish("u/lib", "1.0 1.1 2.0")
        github.useUpLimit()
        expect(warnings(install("u/app"))):contains("cannot tell")
        expect(installed()):eq("u/app/1.0 u/lib/1.1")
        kit.publish("u/lib", "1.2")
        expect(grin.list({ outdated = true })[1].latest):eq("1.2")
        assert(grin.upgrade())
        expect(installed()):eq("u/app/1.0 u/lib/1.2")
        expect(github.apiRequests()):eq(1)
        expect(github.strayTokens()):eq(0)
    end)

    it("a release that came after the kept list is found", function()
        kit.publish("u/lib", "1.0")
        install("u/lib")
        github.useUpLimit()
        kit.publish("u/lib", "1.1")
        assert(grin.upgrade())
        expect(installed()):eq("u/lib/1.1")
    end)

    it("a tag above the author's latest is not taken for a release", function()
        kit.publish("u/lib", "1.0")
        kit.publish("u/lib", "2.0", nil, { prerelease = true })
        github.useUpLimit()
        install("u/lib")
        expect(installed()):eq("u/lib/1.0")
    end)

    it("assets are found by their usual names, or by that of the installed one", function()
        github.hideAssetLists()
        kit.publish("u/odd", "v1.0", FILES, { assets = { ["build-1.0.lua"] = "return 1" } })
        install("u/odd")
        github.useUpLimit()
        kit.publish("u/odd", "v1.1", FILES, { assets = { ["build-1.1.lua"] = "return 2" } })
        kit.publish("u/zip", "1.0", FILES, { assets = { ["zip.zip"] = kit.archive("zip", { ["zip.lua"] = "" }) } })
        kit.publish("u/one", "1.0", FILES, { assets = { ["one.lua"] = "return 1" } })
        install({ "u/odd", "u/zip", "u/one" })
        expect(kit.read("grin/grin.lock")):contains("v1.1/build-1.1.lua"):contains("1.0/zip.zip")
            :contains("1.0/one.lua")
    end)

    it("an asset of any name is found on the site's list, and without that the sources come with a warning", function()
        kit.publish("u/listed", "1.0", FILES, { assets = { ["build.lua"] = "return 1" } })
        kit.publish("u/hidden", "1.0", FILES, { assets = { ["build.lua"] = "return 1" } })
        github.useUpLimit()
        install("u/listed")
        expect(kit.read("grin/grin.lock")):contains("1.0/build.lua")
        github.hideAssetLists()
        expect(warnings(install("u/hidden"))):contains("takes the sources of u/hidden 1.0")
    end)

    it("a renamed repository gets its new name", function()
        kit.publish("u/old", "1.0")
        github.rename("u/old", "v/new")
        github.useUpLimit()
        install("u/old")
        expect(installed()):eq("v/new/1.0")
    end)

    it("the reset is reckoned by GitHub's clock", function()
        github.setClockBack("PT2H")
        github.useUpLimit()
        kit.refused(grin.install, "u/unknown"):contains("in 30 min")
    end)
end)

describe("a gist without its history", function()
    for _, server in ipairs({ "GitHub", "a server that has only the API" }) do
        it("is locked to its revision on " .. server, function()
            if server ~= "GitHub" then
                github.onlyApi()
            end
            github.hideGistHistory()
            github.gist("a1", nil, { ["one.lua"] = "return 1" })
            github.gist("b2", nil, { ["a.lua"] = "", ["b.lua"] = "" })
            expect(warnings(install({ "gist:a1", "gist:b2" }))):eq("")
            expect(kit.read("grin/grin.lock")):matches("/gists/b2/%x+")
        end)
    end
end)
