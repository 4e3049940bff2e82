-- The `window` API creates terminal objects that occupy part of another terminal. A window remembers its contents, so
-- it can be hidden, moved and redrawn.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

---@param parent table a terminal object
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@param visible? boolean true by default
---@return table window
function create(parent, x, y, width, height, visible)
    expect(1, parent, "table")
    expect(2, x, "number")
    expect(3, y, "number")
    expect(4, width, "number")
    expect(5, height, "number")
    expect(6, visible, "boolean", "nil")
    if parent == term then error("term is not a recommended window parent, try term.current() instead", 2) end
    return import("system/window").create(parent, x, y, width, height, visible ~= false)
end
