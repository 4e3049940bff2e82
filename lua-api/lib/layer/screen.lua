-- How `grin-get` writes: one progress line that is written over, colour where there is any, and pages.
-- Old installers call `progress` and `line`. Never remove or rename them.
local screen = {}

local progressShown = false
local linesShown = 0

local function inColour(colour, output, ...)
    local before = term.getTextColour()
    term.setTextColour(term.isColour() and colour or before)
    local lines = output(...)
    term.setTextColour(before)
    return lines
end

---Replaces the progress line. Without a text, takes it away.
---@param text string?
function screen.progress(text)
    if text or progressShown then
        local width = term.getSize()
        term.setCursorPos(1, (select(2, term.getCursorPos())))
        term.clearLine()
        text = text or ""
        inColour(colours.lightGrey, term.write, #text < width and text or text:sub(1, width - 3) .. "..")
        term.setCursorPos(1, (select(2, term.getCursorPos())))
        progressShown = text ~= ""
    end
end

---Starts counting lines afresh, for `screen.row`.
function screen.newPage()
    linesShown = 0
end

---Prints a line, and never waits.
---@param text string
---@param colour number?
function screen.line(text, colour)
    screen.progress()
    inColour(colour, print, text)
end

---Prints a line of a list, waiting for a key once the list fills the screen.
---@param text string
---@param detail string? follows the text, in grey
---@param colour number?
function screen.row(text, detail, colour)
    screen.progress()
    local width, height = term.getSize()
    if detail and #text + #detail < width then
        inColour(colour, write, text .. " ")
        text = detail
        colour = colours.lightGrey
        detail = nil
    end
    local freeLines = math.max(height - 2 - linesShown, 0)
    linesShown = linesShown + (inColour(colour, textutils.pagedPrint, text, freeLines) or 1)
    if detail then
        screen.row("  " .. detail, nil, colours.lightGrey)
    end
end

return screen
