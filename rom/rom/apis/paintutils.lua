-- The `paintutils` API draws pixels, lines, boxes and images on the current terminal, in its background colour. Drawing
-- moves the cursor, and may change that colour.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

---@param text string one line a row, one colour digit a pixel; any other character is transparent
---@return integer[][] image
function parseImage(text)
    expect(1, text, "string")
    return import("system/drawing").parseImage(text)
end

---@param path string
---@return integer[][]? image
function loadImage(path)
    expect(1, path, "string")
    local text = import("system/paths").read(path)
    return text and parseImage(text)
end

---@param image integer[][]
---@param x number
---@param y number
function drawImage(image, x, y)
    expect(1, image, "table")
    expect(2, x, "number")
    expect(3, y, "number")
    import("system/drawing").image(image, x, y)
end

---@param x number
---@param y number
---@param colour? integer
function drawPixel(x, y, colour)
    expect(1, x, "number")
    expect(2, y, "number")
    if expect(3, colour, "number", "nil") then term.setBackgroundColour(colour) end
    import("system/drawing").pixel(x, y)
end

---@return fun(x1: number, y1: number, x2: number, y2: number, colour?: integer)
local function betweenTwoPoints(shape)
    return function(x1, y1, x2, y2, colour)
        expect(1, x1, "number")
        expect(2, y1, "number")
        expect(3, x2, "number")
        expect(4, y2, "number")
        if expect(5, colour, "number", "nil") then term.setBackgroundColour(colour) end
        import("system/drawing")[shape](math.floor(x1), math.floor(y1), math.floor(x2), math.floor(y2))
    end
end

drawLine = betweenTwoPoints("line")
drawBox = betweenTwoPoints("box")
drawFilledBox = betweenTwoPoints("filledBox")
