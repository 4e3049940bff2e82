-- These tests follow one turtle, in order. Each leaves it at its start, facing north.
local function holds(slot)
    local item = turtle.getItemDetail(slot)
    return item and item.count .. " " .. item.name
end

describe("a turtle", function()
    before_each(function() turtle.select(1) end)

    it("has a turtle's screen", function()
        expect({ term.getSize() }):same { 39, 13 }
    end)

    it("needs fuel to move", function()
        expect({ turtle.forward() }):same { false, "Out of fuel" }
        expect({ turtle.refuel(0), turtle.getFuelLevel() }):same { true, 0 }
        shell.run("refuel 2")
        expect({ turtle.getFuelLevel(), holds(1) }):same { 160, "6 minecraft:coal" }
        turtle.select(2)
        expect({ turtle.refuel() }):same { false, "No items to combust" }
    end)

    it("takes 0.4 seconds and one fuel for a move, and nothing for a turn", function()
        turtle.forward()
        local start = os.clock()
        shell.run("go forward 4 left 2 forward 5")
        shell.run("turn right 2")
        expect(math.floor((os.clock() - start) * 20 + 0.5)):eq(13 * 8)
        expect({ turtle.back() }):same { false, "Movement obstructed" }
        expect(turtle.getFuelLevel()):eq(150)
    end)

    it("gets cobblestone from stone, and leaves bedrock", function()
        expect({ turtle.dig() }):same { false, "Nothing to dig here" }
        expect({ turtle.digDown("right") }):same { false, "No tool to dig with" }
        expect({ turtle.digDown(), turtle.down(), holds(2) }):same { true, true, "1 minecraft:cobblestone" }
        expect({ turtle.digDown() }):same { false, "Cannot break unbreakable block" }
        turtle.up()
    end)

    it("places blocks, and compares them", function()
        expect({ turtle.place() }):same { false, "Cannot place item here" }
        turtle.select(2)
        expect({ turtle.compareDown(), turtle.placeDown(), turtle.detectDown() }):same { false, true, true }
        expect({ turtle.place() }):same { false, "No items to place" }
        expect(select(2, turtle.inspectDown()).name):eq("minecraft:cobblestone")
    end)

    it("inspects a block's state", function()
        expect({ turtle.inspect() }):same { false, "No block to inspect" }
        turtle.turnRight()
        expect({ turtle.inspect() }):same { true, { name = "minecraft:wheat", state = { age = 7 }, tags = {} } }
        turtle.turnLeft()
    end)

    it("burns the lava that it scoops up, and keeps the bucket", function()
        local before = turtle.getFuelLevel()
        turtle.select(15)
        expect({ turtle.detectUp(), turtle.placeUp(), turtle.refuel() }):same { false, true, true }
        expect({ turtle.getFuelLevel() - before, holds(15) }):same { 1000, "1 minecraft:bucket" }
    end)

    it("takes from a chest, and drops into it", function()
        expect(peripheral.getType("back")):eq("minecraft:chest")
        shell.run("turn left 2")
        expect({ turtle.suck(), holds(2) }):same { true, "64 minecraft:dirt" }
        expect(turtle.drop(5)):eq(true)
        expect(peripheral.call("front", "list")):same {
            { name = "minecraft:coal", count = 5 },
            { name = "minecraft:sand", count = 1 },
            { name = "minecraft:dirt", count = 3 },
        }
        shell.run("turn left 2")
    end)

    it("picks up what it dropped on the ground", function()
        expect({ turtle.suck() }):same { false, "No items to take" }
        expect({ turtle.drop(), turtle.getItemCount(), turtle.suck(), holds(1) }):same {
            true, 0, true, "1 minecraft:coal",
        }
    end)

    it("moves items between its slots", function()
        expect({ turtle.transferTo(2) }):same { false, "No space for items" }
        turtle.select(2)
        expect({ turtle.transferTo(3, 4), turtle.compareTo(3), turtle.getItemSpace(3) }):same { true, true, 60 }
        expect.error(turtle.select, 17):contains("Slot number 17 out of range")
        expect.error(turtle.drop, 65):contains("Item count 65 out of range")
    end)

    it("swaps upgrades, and does not craft", function()
        expect({ turtle.equipLeft() }):same { false, "Not a valid upgrade" }
        expect(turtle.craft):eq(nil)
        shell.run("equip 14 right")
        expect({ turtle.craft() }):same { false, "Crafting is not emulated" }
        expect(holds(14)):eq("1 mod:reactor")
        shell.run("equip 14 right")
        expect({ peripheral.getType("right"), turtle.craft }):same { "reactor" }
        shell.run("unequip left")
        expect({ turtle.attack() }):same { false, "No tool to attack with" }
    end)

    it("can be terminated while it works", function()
        os.queueEvent("terminate")
        expect.error(turtle.turnLeft):eq("Terminated")
    end)
end)
