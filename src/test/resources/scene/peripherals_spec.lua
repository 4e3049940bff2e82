local function after(event)
    return { select(2, os.pullEvent(event)) }
end

describe("the peripheral API", function()
    it("lists the sides and the wired network", function()
        expect(peripheral.getNames()):same {
            "bottom", "top", "back", "minecraft:chest_0", "small", "monitor_0", "front", "right", "left",
        }
        expect({ peripheral.getType("small") }):same { "minecraft:chest", "inventory" }
        expect(peripheral.call("back", "getNameLocal")):eq("computer_0")
        expect.error(peripheral.call, "left", "fly"):contains("No such method fly")
    end)
end)

describe("a monitor", function()
    local monitor = peripheral.wrap("left")

    it("has the game's size at each text scale, and says when it changes", function()
        expect({ monitor.getSize() }):same { 29, 12 }
        expect({ peripheral.call("monitor_0", "getSize") }):same { 7, 5 }
        monitor.setTextScale(0.7)
        expect({ monitor.getTextScale(), monitor.getSize() }):same { 0.5, 57, 24 }
        expect(after("monitor_resize")):same { "left" }
        expect.error(monitor.setTextScale, 6):contains("Expected number in range 0.5-5")
    end)

    it("has a palette of its own", function()
        monitor.setPaletteColour(colours.red, 0x0000ff)
        expect({ monitor.getPaletteColour(colours.red) }):same { 0, 0, 1 }
        expect(colours.packRGB(term.getPaletteColour(colours.red))):eq(0xcc4c4c)
    end)
end)

describe("a modem", function()
    it("opens at most 128 channels", function()
        local modem = peripheral.wrap("back")
        for channel = 1, 128 do modem.open(channel) end
        expect.error(modem.open, 129):contains("Too many open channels")
        expect.error(modem.open, 65536):contains("Expected number in range 0-65535")
        modem.closeAll()
        expect(modem.isOpen(1)):eq(false)
    end)
end)

describe("a speaker", function()
    local speaker = peripheral.wrap("right")

    it("plays eight notes in a tick", function()
        sleep(0)
        for _ = 1, 8 do expect(speaker.playNote("harp")):eq(true) end
        expect(speaker.playNote("harp")):eq(false)
        expect.error(speaker.playNote, "kazoo"):contains('Invalid instrument, "kazoo"!')
    end)

    it("takes audio at the pace at which it plays", function()
        local second, start = {}, os.clock()
        for i = 1, 48000 do second[i] = 0 end
        for _ = 1, 4 do
            while not speaker.playAudio(second) do expect(after("speaker_audio_empty")):same { "right" } end
        end
        expect(math.floor((os.clock() - start) * 20 + 0.5)):eq(30)
        speaker.stop()
        expect.error(speaker.playAudio, {}):contains("Cannot play empty audio")
        expect.error(speaker.playAudio, { 0, 128 }):contains("table item #2 must be between -128 and 127")
    end)
end)

describe("a disk drive", function()
    it("mounts a writable floppy, with a limit of its own", function()
        expect({ disk.getMountPath("top"), disk.getID("top"), fs.getDrive("disk") }):same { "disk", 0, "top" }
        io.open("note", "w"):write("hello"):close()
        fs.move("note", "disk/a/note")
        fs.move("disk/a", "disk/b")
        expect({ fs.exists("note"), fs.list("disk"), fs.getSize("disk/b/note") }):same { false, { "b" }, 5 }
        expect(fs.getFreeSpace("disk")):eq(124000)
        expect.error(fs.delete, "disk"):contains("Access denied")
        fs.delete("disk/b")
        expect(fs.getFreeSpace("disk")):eq(125000)
    end)

    it("labels and ejects it", function()
        disk.setLabel("top", "Backup")
        expect(disk.getLabel("top")):eq("Backup")
        disk.eject("top")
        expect(after("disk_eject")):same { "top" }
        expect({ disk.isPresent("top"), fs.exists("disk") }):same { false, false }
    end)
end)

describe("a chest", function()
    local chest = peripheral.wrap("minecraft:chest_0")

    it("lists its slots", function()
        expect(chest.size()):eq(27)
        expect(chest.list()):same {
            { name = "minecraft:coal", count = 40 }, [3] = { name = "minecraft:diamond_pickaxe", count = 1 },
        }
        expect({ chest.getItemDetail(3).displayName, chest.getItemDetail(3).maxCount }):same { "Diamond Pickaxe", 1 }
        expect(chest.getItemDetail(2)):eq(nil)
    end)

    it("moves what fits, and keeps the rest", function()
        expect(chest.pushItems("small", 1)):eq(4)
        expect(chest.pushItems("small", 3)):eq(0)
        expect(chest.pullItems("small", 1, 10, 2)):eq(10)
        local items = chest.list()
        expect({ items[1].count, items[2].count, items[3].count }):same { 36, 10, 1 }
    end)

    it("refuses as the game does", function()
        expect.error(chest.pushItems, "left", 1):contains("Target 'left' does not exist")
        expect.error(chest.pullItems, "monitor_0", 1):contains("Source 'monitor_0' is not an inventory")
        expect.error(chest.pushItems, "small", 28):contains("From slot out of range (between 1 and 27)")
    end)
end)

describe("a peripheral written in Lua", function()
    local reactor = peripheral.find("energy_storage")

    it("keeps its state, and gets copies", function()
        local settings = {}
        expect({ reactor.add(5) }):same { 5, "FE" }
        expect(reactor.battery().stored()):eq(5)
        expect({ reactor.keep(settings), settings }):same { { kept = true }, {} }
    end)

    it("queues events and raises errors", function()
        reactor.alarm()
        expect(after("reactor_alarm")):same { { level = 3 } }
        expect.error(reactor.explode):eq("Meltdown")
    end)

    it("reaches nothing outside itself", function()
        expect({ reactor.reach() }):same {}
    end)
end)

describe("a computer next door", function()
    it("gives its redstone for as long as it is on", function()
        local door = peripheral.wrap("front")
        expect({ door.getID(), door.getLabel(), door.isOn(), rs.getAnalogInput("front") }):same { 4, "door", true, 9 }
        door.shutdown()
        os.pullEvent("redstone")
        expect({ door.isOn(), rs.getInput("front") }):same { false, false }
        door.turnOn()
        os.pullEvent("redstone")
        expect(rs.getAnalogInput("front")):eq(9)
    end)
end)
