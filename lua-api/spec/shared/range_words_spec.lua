local kit = require("/spec/kit")

before_each(kit.reset)

describe("a range in words", function()
    for _, case in ipairs({
        { "compatible:1.2", "^1.2", "1.4" },
        { "min:1:below:2", ">=1 <2", "1.4" },
        { "above:1:max:2", ">1 <=2", "2.0" },
        { "1.2:or:compatible:3", "1.2 || ^3", "3.1" },
    }) do
        it(case[1] .. " is stored as " .. case[2], function()
            kit.publish("u/lib", "1.2 1.4 2.0 3.1")
            kit.install("u/lib@" .. case[1])
            expect(kit.installed()):eq("u/lib/" .. case[3])
            expect(kit.read("grin/grin.json")):contains(case[2])
            expect(kit.read("grin/grin.lock")):contains("u/lib@" .. case[2])
        end)
    end

    it("is refused as it was written if a word is unknown or has no version", function()
        for _, written in ipairs({ "newer:1", "compatible:", "1.2:", ":1.2", "min::1", "or:1", "1:or", "min:max:1" }) do
            local change, message = grin.install("u/lib@" .. written)
            expect(change):eq(nil)
            expect(message):contains('"' .. written .. '" is not a range')
        end
    end)

    it("leaves a tag that is one of the words alone", function()
        kit.publish("u/lib", "1.0 compatible")
        kit.install("u/lib@compatible")
        expect(kit.installed()):eq("u/lib/compatible")
    end)
end)
