-- Implements the terminal objects that `window.create` returns. A window stores each row as the three strings that
-- `blit` takes, and draws on its parent only while it is visible.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local floor, rep, sub, type = math.floor, string.rep, string.sub, type

local windows = {}

local digitOf = {}
for i = 0, 15 do digitOf[2 ^ i] = ("%x"):format(i) end

---@return integer colour the highest of a set of colours
local function oneColour(colour)
    if digitOf[colour] then return colour end
    if colour < 1 or colour > 0xffff then error("Colour out of range", 3) end
    return colors.fromBlit(colors.toBlit(colour))
end

local function splice(line, first, last, piece)
    return sub(line, 1, first - 1) .. piece .. sub(line, last + 1)
end

---@param parent table
---@param left integer
---@param top integer
---@param width integer
---@param height integer
---@param visible boolean
---@return table window
function windows.create(parent, left, top, width, height, visible)
    local window, rows, palette = {}, {}, {}
    local cursorX, cursorY, blink = 1, 1, false
    local textColour, backgroundColour = colors.white, colors.black

    local function blankRow(length)
        return { rep(" ", length), rep(digitOf[textColour], length), rep(digitOf[backgroundColour], length) }
    end

    local function placeCursor()
        if cursorX >= 1 and cursorY >= 1 and cursorX <= width and cursorY <= height then
            parent.setCursorPos(left + cursorX - 1, top + cursorY - 1)
        else
            parent.setCursorPos(0, 0)
        end
    end

    local function drawRows(first, last)
        for y = first, last do
            local row = rows[y]
            parent.setCursorPos(left, top + y - 1)
            parent.blit(row[1], row[2], row[3])
        end
    end

    -- With an empty range of rows, this only brings the parent's cursor up to date.
    local function show(first, last)
        if not visible then return end
        drawRows(first, last)
        parent.setTextColour(textColour)
        placeCursor()
    end

    local function put(text, foreground, background)
        local start, row = cursorX, rows[cursorY]
        cursorX = start + #text
        local first, last = start < 1 and 1 or start, cursorX - 1 > width and floor(width) or cursorX - 1
        if not row or start > width or last < 1 then return show(1, 0) end
        if last - first + 1 < #text then
            local from, to = first - start + 1, last - start + 1
            text, foreground, background = sub(text, from, to), sub(foreground, from, to), sub(background, from, to)
        end
        if #text == width then
            row[1], row[2], row[3] = text, foreground, background
        else
            row[1] = splice(row[1], first, last, text)
            row[2] = splice(row[2], first, last, foreground)
            row[3] = splice(row[3], first, last, background)
        end
        show(cursorY, cursorY)
    end

    function window.write(text)
        text = tostring(text)
        put(text, rep(digitOf[textColour], #text), rep(digitOf[backgroundColour], #text))
    end

    function window.blit(text, foreground, background)
        if type(text) ~= "string" then expect(1, text, "string") end
        if type(foreground) ~= "string" then expect(2, foreground, "string") end
        if type(background) ~= "string" then expect(3, background, "string") end
        if #foreground ~= #text or #background ~= #text then error("Arguments must be the same length", 2) end
        put(text, foreground:lower(), background:lower())
    end

    function window.clear()
        for y = 1, height do rows[y] = blankRow(width) end
        show(1, height)
    end

    function window.clearLine()
        if not rows[cursorY] then return end
        rows[cursorY] = blankRow(width)
        show(cursorY, cursorY)
    end

    function window.scroll(lines)
        if expect(1, lines, "number") == 0 then return end
        local moved = {}
        for y = 1, height do moved[y] = rows[y + lines] or blankRow(width) end
        rows = moved
        show(1, height)
    end

    function window.getLine(y)
        local row = rows[expect(1, y, "number")] or error("Line is out of range.", 2)
        return row[1], row[2], row[3]
    end

    function window.getCursorPos() return cursorX, cursorY end
    function window.getCursorBlink() return blink end
    function window.getTextColour() return textColour end
    function window.getBackgroundColour() return backgroundColour end
    function window.getSize() return width, height end
    function window.getPosition() return left, top end
    function window.isVisible() return visible end
    function window.isColour() return parent.isColour() end

    function window.setCursorPos(x, y)
        if type(x) ~= "number" then expect(1, x, "number") end
        if type(y) ~= "number" then expect(2, y, "number") end
        cursorX, cursorY = floor(x), floor(y)
        if visible then placeCursor() end
    end

    function window.setCursorBlink(on)
        blink = expect(1, on, "boolean")
        if visible then parent.setCursorBlink(blink) end
    end

    function window.setTextColour(colour)
        if type(colour) ~= "number" then expect(1, colour, "number") end
        textColour = oneColour(colour)
        if visible then parent.setTextColour(textColour) end
    end

    function window.setBackgroundColour(colour)
        if type(colour) ~= "number" then expect(1, colour, "number") end
        backgroundColour = oneColour(colour)
    end

    function window.setPaletteColour(colour, r, g, b)
        colour = oneColour(expect(1, colour, "number"))
        expect(2, r, "number")
        if g == nil and b == nil then r, g, b = colors.unpackRGB(r) end
        palette[colour] = { r, expect(3, g, "number"), expect(4, b, "number") }
        if visible then parent.setPaletteColour(colour, r, g, b) end
    end

    function window.getPaletteColour(colour)
        return table.unpack(palette[oneColour(expect(1, colour, "number"))])
    end

    function window.restoreCursor()
        if not visible then return end
        parent.setCursorBlink(blink)
        parent.setTextColour(textColour)
        placeCursor()
    end

    function window.redraw()
        if not visible then return end
        drawRows(1, height)
        for colour, rgb in pairs(palette) do parent.setPaletteColour(colour, rgb[1], rgb[2], rgb[3]) end
        window.restoreCursor()
    end

    function window.setVisible(on)
        if expect(1, on, "boolean") == visible then return end
        visible = on
        window.redraw()
    end

    local function resize(newWidth, newHeight)
        local resized = {}
        for y = 1, newHeight do
            local row = blankRow(newWidth)
            for i, kept in ipairs(rows[y] or {}) do row[i] = sub(kept .. row[i], 1, #row[i]) end
            resized[y] = row
        end
        rows, width, height = resized, newWidth, newHeight
    end

    function window.reposition(x, y, newWidth, newHeight, newParent)
        expect(1, x, "number")
        expect(2, y, "number")
        if newWidth ~= nil or newHeight ~= nil then
            expect(3, newWidth, "number")
            expect(4, newHeight, "number")
        end
        left, top, parent = x, y, expect(5, newParent, "table", "nil") or parent
        if newWidth then resize(newWidth, newHeight) end
        window.redraw()
    end

    window.isColor = window.isColour
    window.getTextColor, window.setTextColor = window.getTextColour, window.setTextColour
    window.getBackgroundColor, window.setBackgroundColor = window.getBackgroundColour, window.setBackgroundColour
    window.getPaletteColor, window.setPaletteColor = window.getPaletteColour, window.setPaletteColour

    for colour in pairs(digitOf) do palette[colour] = { parent.getPaletteColour(colour) } end
    resize(width, height)
    window.redraw()
    return window
end

return windows
