-- Prints text, or lists in columns, for `textutils`. It can pause for a key whenever the screen is full.
local paging = {}

---@param text any
---@param freeLines integer
---@return integer lineBreaks
function paging.print(text, freeLines)
    local screen, pausing = term.current(), {}
    for name, method in pairs(screen) do pausing[name] = method end

    function pausing.scroll(lines)
        for _ = 1, lines do
            screen.scroll(1)
            freeLines = freeLines - 1
            if freeLines < 0 then
                local _, height = screen.getSize()
                screen.setCursorPos(1, height)
                screen.write("Press any key to continue")
                os.pullEvent("key")
                screen.clearLine()
                screen.setCursorPos(1, height)
            end
        end
    end

    term.redirect(pausing)
    local ok, result = pcall(print, text == nil and "" or text)
    term.redirect(screen)
    if not ok then error(result, 0) end
    return result --[[@as integer]]
end

-- The width may be a fraction, because narrow cells are spread evenly over eight columns.
local function columnWidth(rows, screenWidth)
    local width = screenWidth / 8
    for _, row in ipairs(rows) do
        for _, cell in pairs(type(row) == "table" and row or {}) do width = math.max(width, #tostring(cell) + 1) end
    end
    return width
end

---@param rows ((string|number)[]|integer)[] rows, and colours for the rows after them
---@param paged boolean
function paging.tabulate(rows, paged)
    local screenWidth, screenHeight = term.getSize()
    local width = columnWidth(rows, screenWidth)
    local columns, wraps, colour = math.floor(screenWidth / width), 0, term.getTextColour()

    local function writeRow(row)
        local column = 0
        for _, cell in ipairs(row) do
            if column >= columns then
                if paged and wraps >= screenHeight - 3 then paging.print(nil, 0) else print() end
                column, wraps = 0, wraps + 1
            end
            term.setCursorPos(1 + column * width, select(2, term.getCursorPos()))
            term.write(cell)
            column = column + 1
        end
        print()
    end

    for _, row in ipairs(rows) do
        if type(row) == "number" then term.setTextColour(row) elseif #row > 0 then writeRow(row) end
    end
    term.setTextColour(colour)
end

return paging
