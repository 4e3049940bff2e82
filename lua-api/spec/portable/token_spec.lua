local kit = require("/spec/kit")
local github = kit.github

local REFUSAL = "set grin.allow_repositories u/secret"

local function publishPrivate(name, ...)
    kit.library(name, "1.0", ...)
    github.private(name)
end

before_each(function()
    kit.reset()
    settings.unset("grin.allow_repositories")
    settings.set("grin.github_token", "stand-in-token")
    publishPrivate("u/secret")
end)

describe("a private repository", function()
    it("is refused to a public package, however that spells it", function()
        github.branch("u/secret", "main", { ["key.lua"] = "return 1" })
        for index, spec in ipairs({ "u/secret", "U/Secret@^1", "u/secret#main", "u/secret#main:key.lua" }) do
            kit.library("u/sly" .. index, "1.0", spec)
            kit.refused(grin.install, "u/sly" .. index):contains(REFUSAL)
        end
    end)

    it("is not reached by the API's own address, nor by a path that leaves another repository", function()
        kit.library("u/sly", "1.0", settings.get("grin.github_api") .. "/repos/u/secret/zipball/1.0")
        kit.refused(grin.install, "u/sly"):contains("was not found")
        local commit = github.branch("u/secret", "main", { ["key.lua"] = "return 1" })
        kit.library("u/slyer", "1.0", "u/slyer#" .. commit .. ":../../secret/contents/key.lua")
        kit.refused(grin.install, "u/slyer")
    end)

    it("is not reached through options that a public package gives to a private one", function()
        publishPrivate("u/mine")
        kit.library("u/sly", "1.0", { from = "u/mine", dependencies = { "u/secret" } })
        kit.refused(grin.install, { "u/sly", "u/mine" }):contains(REFUSAL)
    end)

    it("is left out as the submodule of a public package", function()
        local commit = github.tag("u/secret", "old", { ["init.lua"] = "return 1" })
        kit.publish("u/sly", "1.0", {
            ["sly.lua"] = "print(require('ext'))",
            [".gitmodules"] = "[submodule]\npath = ext\nurl = ../secret",
            ext = "Subproject commit " .. commit,
        }, { assets = {} })
        expect(table.concat(kit.install("u/sly").notes)):contains(REFUSAL)
        expect(kit.installed()):eq("u/sly/1.0")
    end)

    it("is served to a public package if the player names it too", function()
        kit.library("u/app", "1.0", "u/secret")
        kit.install({ "u/app", "u/secret" })
        expect(kit.installed()):eq("u/app/1.0 u/secret/1.0")
    end)

    it("is still served to a public package that has it, after the setting is gone", function()
        kit.library("u/app", "1.0", "u/secret")
        settings.set("grin.allow_repositories", "u/secret")
        kit.install("u/app")
        settings.unset("grin.allow_repositories")
        kit.library("u/secret", "1.1")
        kit.library("u/app", "1.1", "u/secret@^1.1")
        assert(grin.upgrade())
        expect(kit.installed()):eq("u/app/1.1 u/secret/1.1")
    end)

    it("is served if the setting lists it or its owner", function()
        kit.library("u/app", "1.0", "u/secret")
        for _, allowed in ipairs({ "v/other, U/Secret", "u/*" }) do
            settings.set("grin.allow_repositories", allowed)
            expect(kit.idsOf(kit.install("u/app", { dryRun = true }).added)):eq("u/app/1.0 u/secret/1.0")
        end
    end)

    it("is served to a local folder, and to a project whose lock has it", function()
        kit.library("u/app", "1.0", "u/secret")
        kit.write("mine/grin.json", '{"dependencies": ["u/app", "u/secret"]}')
        assert(grin.install("/mine", { dryRun = true }))
        assert(grin.sync("/mine"))
        kit.write("mine/grin.json", '{"dependencies": ["u/app"]}')
        fs.delete("grin/packages/u")
        fs.delete("grin/grin.lock")
        fs.delete("grin/grin.json")
        assert(grin.sync("/mine"))
        expect(kit.installed()):eq("u/app/1.0 u/secret/1.0")
    end)
end)
