local miner, board = scene.computer(), scene.monitor()

-- The tests of a file share its scene, so each one starts by putting back the rock, the chest and the fuel.
before_each(function()
    scene.add {
        blocks = {
            { from = { -2, 63, -20 }, to = { 2, 67, -1 }, name = "minecraft:stone" },
            { at = { 0, 63, 0 }, name = "minecraft:chest" },
        },
        computers = { { id = miner.id, fuel = 100 } },
    }
end)

describe("bore", function()
    it("digs two blocks high, comes home and unloads", function()
        shell.run("bore 3")

        expect(scene.block(0, 65, -3).name):eq("minecraft:air")
        expect(scene.block(0, 64, -4).name):eq("minecraft:stone")
        expect({ miner.position() }):same { 0, 64, 0 }
        expect(scene.items(0, 63, 0)):same { { name = "minecraft:cobblestone", count = 6 } }
    end)

    it("asks for the length, and turns back at bedrock", function()
        scene.setBlock(0, 64, -3, "minecraft:bedrock")

        scene.run("bore", function()
            miner.waitFor("How long?")
            miner.type("5\n")
            miner.waitFor("Dug 2 of 5.", 20)
        end)
    end)

    it("burns coal only as needed, and stays at home without enough", function()
        local coal = { name = "minecraft:coal", count = 2 }
        scene.add { computers = { { id = miner.id, fuel = 0, inventory = { coal } } } }
        local boring = require("boring")

        expect(boring.dig(1, function() end)):eq(1)
        expect(miner.items()[1].count):eq(1)
        expect.error(boring.dig, 500):eq("Not enough fuel to come back")
    end)
end)

describe("boreboard", function()
    it("shows the progress until Clear is touched", function()
        shell.run("bore 4")
        board.waitFor("Turtle 0: 4/4")

        board.touch(board.find("Clear"))
        board.waitFor("No turtle has reported.")
    end)
end)
