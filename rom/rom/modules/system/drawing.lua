-- Draws the shapes and images of the `paintutils` API on the current terminal. Shapes use the current background
-- colour, and their coordinates must be whole numbers.
local drawing = {}

---@param x number
---@param y number
function drawing.pixel(x, y)
    term.setCursorPos(x, y)
    term.write(" ")
end

---@type fun(x1: integer, y1: integer, x2: integer, y2: integer)
function drawing.line(x1, y1, x2, y2)
    if x1 > x2 then x1, y1, x2, y2 = x2, y2, x1, y1 end
    local across, down = x2 - x1, y2 - y1
    local steps = math.max(across, math.abs(down))
    local x, y = x1, y1
    for _ = 0, steps do
        drawing.pixel(math.floor(x + 0.5), math.floor(y + 0.5))
        x, y = x + across / steps, y + down / steps
    end
end

local function drawRectangle(x1, y1, x2, y2, filled)
    local left, right, top, bottom = math.min(x1, x2), math.max(x1, x2), math.min(y1, y2), math.max(y1, y2)
    if left == right and top == bottom then return drawing.pixel(left, top) end
    local digit = colors.toBlit(term.getBackgroundColour())

    local function span(x, y, width)
        term.setCursorPos(x, y)
        term.blit((" "):rep(width), digit:rep(width), digit:rep(width))
    end

    for y = top, bottom do
        if filled or y == top or y == bottom then
            span(left, y, right - left + 1)
        else
            span(left, y, 1)
            span(right, y, 1)
        end
    end
end

---@type fun(x1: integer, y1: integer, x2: integer, y2: integer)
function drawing.box(x1, y1, x2, y2)
    drawRectangle(x1, y1, x2, y2, false)
end

---@type fun(x1: integer, y1: integer, x2: integer, y2: integer)
function drawing.filledBox(x1, y1, x2, y2)
    drawRectangle(x1, y1, x2, y2, true)
end

---@param text string
---@return integer[][] image in which 0 is transparent
function drawing.parseImage(text)
    local image = {}
    for line in (text .. "\n"):gmatch("(.-)\n") do
        local row = {}
        for digit in line:gmatch(".") do row[#row + 1] = digit:find("[0-9a-f]") and colors.fromBlit(digit) or 0 end
        image[#image + 1] = row
    end
    return image
end

---@param image integer[][]
---@param left number
---@param top number
function drawing.image(image, left, top)
    for y, row in ipairs(image) do
        for x, colour in ipairs(row) do
            if colour > 0 then
                term.setBackgroundColour(colour)
                drawing.pixel(left + x - 1, top + y - 1)
            end
        end
    end
end

return drawing
