-- Tests the APIs that draw, on hidden windows.

local kit = require("kit")

local function hidden(width, height)
    return window.create(term.current(), 1, 1, width, height, false)
end

describe("a window", function()
    it("draws at its place in its parent, clipped on both sides", function()
        local parent = hidden(6, 2)
        local child = window.create(parent, 2, 2, 3, 1)
        child.setCursorPos(0, 1)
        child.write("abcdef")
        expect(kit.linesOf(parent)):same { "", " bcd" }
        expect({ child.getCursorPos() }):same { 6, 1 }
    end)

    it("shows nothing until it is made visible, palette included", function()
        local parent = hidden(3, 1)
        local child = window.create(parent, 1, 1, 3, 1, false)
        child.blit("ab", "1E", "2f")
        child.setPaletteColour(colors.red, 0x0000ff)
        expect(kit.linesOf(parent)):same {}
        child.setVisible(true)
        expect({ parent.getLine(1) }):same { "ab ", "1e0", "2ff" }
        expect({ parent.getPaletteColour(colors.red) }):same { 0, 0, 1 }
    end)

    it("scrolls both ways", function()
        local screen = kit.run(function() write("1\n2\n3") end, nil, 1, 3).screen
        screen.scroll(1)
        expect(kit.linesOf(screen)):same { "2", "3" }
        screen.scroll(-2)
        expect(kit.linesOf(screen)):same { "", "", "2" }
    end)

    it("keeps its text when resized, and fills new room with the current colours", function()
        local screen = hidden(2, 1)
        screen.write("ab")
        screen.setBackgroundColour(colors.blue)
        screen.reposition(1, 1, 3, 2)
        expect({ screen.getLine(1) }):same { "ab ", "000", "ffb" }
        expect({ screen.getLine(2) }):same { "   ", "000", "bbb" }
    end)

    it("refuses bad colours and uneven blits", function()
        expect.error(hidden(1, 1).setTextColour, 0x10000):contains("Colour out of range")
        expect.error(hidden(1, 1).blit, "ab", "0", "ff"):contains("same length")
    end)
end)

describe("term.redirect", function()
    it("names the function that a target lacks", function()
        local previous = term.redirect({})
        local _, problem = pcall(term.clear)
        term.redirect(previous)
        expect(problem):contains("Redirect object is missing method clear.")
    end)
end)

describe("colors", function()
    it("act as sets", function()
        local set = colors.combine(colors.red, colors.blue, colors.red)
        expect(colors.test(set, colors.blue)):eq(true)
        expect(colors.subtract(set, colors.blue, colors.lime)):eq(colors.red)
    end)

    it("convert to digits and channels, in both spellings", function()
        expect(colours.toBlit(colours.lightGrey)):eq("8")
        expect(colors.fromBlit("e")):eq(colors.red)
        expect(colors.packRGB(colors.unpackRGB(0x33ff00))):eq(0x33ff00)
    end)
end)

describe("paintutils", function()
    local function picture(draw)
        local screen, rows = kit.run(draw, nil, 4, 3).screen, {}
        for y = 1, 3 do rows[y] = select(3, screen.getLine(y)):gsub("f", ".") end
        return rows
    end

    it("draws lines and boxes from either corner", function()
        expect(picture(function() paintutils.drawLine(4, 1, 1, 3, colors.white) end)):same { "...0", ".00.", "0..." }
        expect(picture(function() paintutils.drawBox(4, 3, 1, 1, colors.red) end)):same { "eeee", "e..e", "eeee" }
    end)

    it("leaves the gaps of an image untouched", function()
        expect(picture(function()
            paintutils.drawFilledBox(1, 1, 4, 2, colors.white)
            paintutils.drawImage(paintutils.parseImage("1 2\n 3"), 2, 1)
        end)):same { "0102", "0030", "...." }
    end)
end)
