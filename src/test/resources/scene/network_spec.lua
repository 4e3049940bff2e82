describe("a pocket computer among others", function()
    local function echoes(id)
        rednet.send(id, { "hello" })
        local sender, message = rednet.receive(1)
        return sender == id and message[1] == "hello"
    end

    before_each(function() rednet.open("back") end)

    it("has its own screen", function()
        expect({ turtle, term.getSize() }):same { nil, 26, 20 }
    end)

    it("finds itself by GPS", function()
        expect({ gps.locate() }):same { 3, 64, -7 }
    end)

    it("reaches a far computer through a repeater, from high up, or by an ender modem", function()
        expect({ echoes(11), echoes(12), echoes(13), echoes(14) }):same { true, false, true, true }
    end)

    it("swaps its upgrade", function()
        shell.run("equip")
        expect(peripheral.getType("back")):eq("speaker")
        shell.run("unequip")
        expect({ pocket.unequipBack() }):same { false, "Nothing to unequip" }
    end)
end)
