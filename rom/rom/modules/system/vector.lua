-- Implements the three-dimensional vectors that `vector.new` returns. Their methods and operators never change an
-- operand.
local expect = debug.getregistry().romImport("main/cc/expect").expect

---@class Vector
---@field x number
---@field y number
---@field z number
local Vector = {}
local meta = { __name = "vector", __index = Vector }

local function new(x, y, z)
    return setmetatable({ x = x, y = y, z = z }, meta)
end

---@param other Vector
---@return Vector
function Vector:add(other)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    if getmetatable(other) ~= meta then expect(2, other, "vector") end
    return new(self.x + other.x, self.y + other.y, self.z + other.z)
end

---@param other Vector
---@return Vector
function Vector:sub(other)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    if getmetatable(other) ~= meta then expect(2, other, "vector") end
    return new(self.x - other.x, self.y - other.y, self.z - other.z)
end

---@param factor number
---@return Vector
function Vector:mul(factor)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    expect(2, factor, "number")
    return new(self.x * factor, self.y * factor, self.z * factor)
end

---@param divisor number
---@return Vector
function Vector:div(divisor)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    expect(2, divisor, "number")
    return new(self.x / divisor, self.y / divisor, self.z / divisor)
end

---@return Vector
function Vector:unm()
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    return new(-self.x, -self.y, -self.z)
end

---@param other Vector
---@return number
function Vector:dot(other)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    if getmetatable(other) ~= meta then expect(2, other, "vector") end
    return self.x * other.x + self.y * other.y + self.z * other.z
end

---@param other Vector
---@return Vector
function Vector:cross(other)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    if getmetatable(other) ~= meta then expect(2, other, "vector") end
    local a, b = self, other
    return new(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
end

---@return number
function Vector:length()
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    return math.sqrt(self:dot(self))
end

---@return Vector
function Vector:normalize()
    return self:mul(1 / self:length())
end

---@param step? number 1 by default
---@return Vector
function Vector:round(step)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    step = expect(2, step, "number", "nil") or 1
    local function nearest(value) return math.floor((value + step / 2) / step) * step end
    return new(nearest(self.x), nearest(self.y), nearest(self.z))
end

---@return string
function Vector:tostring()
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    return self.x .. "," .. self.y .. "," .. self.z
end

---@param other Vector
---@return boolean
function Vector:equals(other)
    if getmetatable(self) ~= meta then expect(1, self, "vector") end
    if getmetatable(other) ~= meta then expect(2, other, "vector") end
    return self.x == other.x and self.y == other.y and self.z == other.z
end

for _, name in ipairs { "add", "sub", "mul", "div", "unm", "tostring" } do meta["__" .. name] = Vector[name] end
meta.__eq = Vector.equals

return { new = new }
