-- Draws the editor's text above a status line, and scrolls it in both directions to follow the cursor.
local highlight = debug.getregistry().romImport("system/editor/highlight")

---@class View
---@field buffer Buffer
---@field left integer columns scrolled out of sight
---@field top integer lines scrolled out of sight
local View = {}
View.__index = View

---@param buffer Buffer
---@return View
function View.new(buffer)
    return setmetatable({ buffer = buffer, left = 0, top = 0 }, View)
end

---Scrolls no further than it must to show the cursor.
function View:follow()
    local width, height = term.getSize()
    local x, y = self.buffer.x, self.buffer.y
    self.left = math.min(math.max(self.left, x - width), x - 1)
    self.top = math.min(math.max(self.top, y - height + 1), y - 1)
end

---@param lines integer
function View:scroll(lines)
    local _, height = term.getSize()
    self.top = math.max(math.min(self.top + lines, #self.buffer.lines - height + 1), 0)
end

local function drawRow(y, from, text, foreground, background)
    local width = term.getSize()
    local function fitted(line, filler) return (line:sub(from) .. filler:rep(width)):sub(1, width) end
    term.setCursorPos(1, y)
    term.blit(fitted(text, " "), fitted(foreground, "0"), fitted(background, "f"))
end

---@param status string
---@param suggestion string shown after the cursor's line
---@param showCursor boolean
function View:draw(status, suggestion, showCursor)
    local width, height = term.getSize()
    local buffer = self.buffer
    for y = 1, height - 1 do
        local line = buffer.lines[self.top + y] or ""
        local hint = self.top + y == buffer.y and suggestion or ""
        drawRow(y, self.left + 1, line .. hint, highlight.line(line), ("f"):rep(#line) .. ("7"):rep(#hint))
    end

    local number = tostring(buffer.y)
    local footer = (status .. (" "):rep(width)):sub(1, math.max(width - #number - 4, 0)) .. " Ln "
    drawRow(height, 1, footer .. number, ("4"):rep(#footer), "")

    local row = buffer.y - self.top
    term.setCursorPos(buffer.x - self.left, row)
    term.setCursorBlink(showCursor and row >= 1 and row < height)
end

return View
