-- The `colors` API names the sixteen colours, and converts between their forms. Each colour is one bit, so a number can
-- also stand for a set of colours.
local expect = debug.getregistry().romImport("main/cc/expect").expect

white, orange, magenta, lightBlue = 0x1, 0x2, 0x4, 0x8
yellow, lime, pink, gray = 0x10, 0x20, 0x40, 0x80
lightGray, cyan, purple, blue = 0x100, 0x200, 0x400, 0x800
brown, green, red, black = 0x1000, 0x2000, 0x4000, 0x8000

local digitOf, colourOf = {}, {}
for i = 0, 15 do
    local colour, digit = bit32.lshift(1, i), ("0123456789abcdef"):sub(i + 1, i + 1)
    digitOf[colour], colourOf[digit] = digit, colour
end

---@param ... integer
---@return integer union
function combine(...)
    local set = 0
    for i = 1, select("#", ...) do set = bit32.bor(set, expect(i, (select(i, ...)), "number")) end
    return set
end

---@param set integer
---@param ... integer
---@return integer rest
function subtract(set, ...)
    expect(1, set, "number")
    for i = 1, select("#", ...) do set = bit32.band(set, bit32.bnot(expect(i + 1, (select(i, ...)), "number"))) end
    return set
end

---@param set integer
---@param wanted integer
---@return boolean hasAll
function test(set, wanted)
    expect(1, set, "number")
    expect(2, wanted, "number")
    return bit32.band(set, wanted) == wanted
end

---@param r number from 0 to 1, like `g` and `b`
---@param g number
---@param b number
---@return integer rgb
function packRGB(r, g, b)
    expect(1, r, "number")
    expect(2, g, "number")
    expect(3, b, "number")
    return bit32.band(r * 255, 255) * 0x10000 + bit32.band(g * 255, 255) * 0x100 + bit32.band(b * 255, 255)
end

---@param rgb integer
---@return number r, number g, number b
function unpackRGB(rgb)
    expect(1, rgb, "number")
    return bit32.extract(rgb, 16, 8) / 255, bit32.extract(rgb, 8, 8) / 255, bit32.extract(rgb, 0, 8) / 255
end

---Packs three channels, or unpacks one number.
---@param r number
---@param g? number
---@param b? number
---@return number ...
function rgb8(r, g, b)
    if g == nil and b == nil then return unpackRGB(r) end
    return packRGB(r, g --[[@as number]], b --[[@as number]])
end

---@param colour integer of a set, the highest colour counts
---@return string digit
function toBlit(colour)
    expect(1, colour, "number")
    if digitOf[colour] then return digitOf[colour] end
    if colour < 1 or colour > 0xffff then error("Colour out of range", 2) end
    local highest = black
    while highest > colour do highest = highest / 2 end
    return digitOf[highest]
end

---@param digit string
---@return integer? colour
function fromBlit(digit)
    expect(1, digit, "string")
    return colourOf[digit:lower()]
end
