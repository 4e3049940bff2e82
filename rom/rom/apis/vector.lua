-- The `vector` API creates three-dimensional vectors, which support the arithmetic operators.
local import = debug.getregistry().romImport

---@param x? number
---@param y? number
---@param z? number
---@return Vector
function new(x, y, z)
    return import("system/vector").new(tonumber(x) or 0, tonumber(y) or 0, tonumber(z) or 0)
end
