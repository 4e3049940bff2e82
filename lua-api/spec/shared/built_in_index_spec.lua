-- The built-in index in use. Small packages of our own stand in for the real ones, under their names.
local kit = require("/spec/kit")

before_each(kit.reset)

describe("the built-in index", function()
    it("is read whole", function()
        local entries = grin.search({})
        expect(#entries >= 60):eq(true)
        expect({ entries[1].name, entries[#entries].name }):same({ "al-turtles", "youcube" })
    end)

    it("gives one program of a collection by its short name", function()
        kit.github.tag("LDDestroier/CC", "v1", { ["pain.lua"] = "print('paints')", ["other.lua"] = "print('other')" })
        kit.install("pain")
        expect(kit.files(grin.resolvePackageRoot("LDDestroier/CC"))):same({ ["pain.lua"] = "print('paints')" })
    end)

    it("adds the package that provides a missing module", function()
        kit.github.tag("rxi/lume", "v1", { ["lume.lua"] = "return 'helpers'" })
        kit.github.tag("u/game", "v1", { ["game.lua"] = "print((require('lume')))" })
        kit.install("u/game")
        expect((kit.run("game"))):eq("helpers")
    end)

    it("leaves files out for the short name, and none for user/repo", function()
        local files = { ["storage.lua"] = "print('stores')", ["modules/chatbox.lua"] = "return {}" }
        kit.github.tag("Storehaus/CC-MISC", "v1", files)
        kit.install("Storehaus/CC-MISC")
        expect(kit.files(grin.resolvePackageRoot("Storehaus/CC-MISC"))):same(files)
        assert(grin.remove("Storehaus/CC-MISC"))
        kit.install("cc-misc")
        expect(kit.files(grin.resolvePackageRoot("Storehaus/CC-MISC"))):same({ ["storage.lua"] = "print('stores')" })
    end)
end)
