-- `verify` covers what Grin needs in order to boot.
local kit = require("/spec/kit")

describe("verify", function()
    before_each(function()
        kit.reset()
        kit.library("u/lib", "1.0")
        kit.install("u/lib")
    end)

    local function expectMended(path, problem)
        local found = { { package = "Team-CC-Corp/Grin/" .. grin.VERSION, path = path, problem = problem } }
        expect(grin.verify()):same(found)
        expect(grin.verify({ repair = true })):same(found)
        expect(grin.verify()):same({})
    end

    it("finds a boot file that is missing or changed, and mends it", function()
        local whole = kit.read("startup/00-grin.lua")
        fs.delete("startup")
        expectMended("/startup/00-grin.lua", "missing")
        kit.write("startup/00-grin.lua", "junk")
        expectMended("/startup/00-grin.lua", "changed")
        expect(kit.read("startup/00-grin.lua")):eq(whole)
    end)

    it("finds a damaged record, and mends it", function()
        for _, path in ipairs({ "/grin/grin.json", "/grin/grin.lock" }) do
            kit.write(path, "junk")
            expectMended(path, "changed")
            expect(kit.read(path .. ".damaged")):eq("junk")
            expect(kit.installed()):eq("u/lib/1.0")
        end
    end)
end)
