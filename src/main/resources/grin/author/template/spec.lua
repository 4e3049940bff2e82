local library = require("@MODULE@")

describe("@PROGRAM@", function()
    it("greets by name", function()
        expect(library.greeting("Ann")):eq("Hello, Ann!")
    end)
end)
