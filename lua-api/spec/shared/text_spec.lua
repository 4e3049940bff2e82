-- Text that a package's author wrote reaches programs and the screen as one line, in the screen's characters.
local kit = require("/spec/kit")

before_each(kit.reset)

describe("A description", function()
    local written = "Caf\195\169 \226\130\172\\r\\nPath: /forged\\u001b"
    local shown = "Caf\233 ? Path: /forged?"

    it("is one line in info", function()
        kit.publish("u/lib", "1.0", { ["lib/a.lua"] = "", ["grin.json"] = '{"description": "' .. written .. '"}' })
        kit.install("u/lib")
        expect(grin.info("u/lib").description):eq(shown)
        expect(kit.run("grin-get info u/lib"):match("[^\n]*")):eq("u/lib " .. shown)
    end)

    it("is empty if there is none", function()
        kit.publish("u/plain", "1.0")
        expect(grin.info("u/plain").description):eq("")
        kit.install("u/plain")
        expect(grin.info("u/plain").description):eq("")
    end)
end)

describe("A line break in a manifest", function()
    local function publish(manifest)
        kit.publish("u/lib", "1.0", { ["lib/a.lua"] = "", ["grin.json"] = textutils.serialiseJSON(manifest) })
    end

    it("starts no line of a warning", function()
        publish({ bin = "x\nInstalled u/other" })
        expect(table.concat(kit.install("u/lib").warnings)):contains("x Installed u/other")
    end)

    for _, dependency in ipairs({ "a/b@^1\nInstalled u/other", { from = "a/b", at = "/x\nInstalled u/other" } }) do
        it("starts no line of an error about a " .. type(dependency), function()
            publish({ dependencies = { dependency } })
            kit.refused(grin.install, "u/lib"):contains(" Installed u/other")
        end)
    end
end)
