-- The `turtle` API. The host provides its functions. This file keeps the originals in `turtle.native`, and adds `craft`
-- for as long as the turtle carries a crafting table.
native = turtle.native or turtle

local function workbench()
    for _, side in ipairs { "left", "right" } do
        if peripheral.getType(side) == "workbench" then return peripheral.wrap(side).craft end
    end
end

for name, command in pairs(native) do _ENV[name] = command end
craft = workbench()

for _, name in ipairs { "equipLeft", "equipRight" } do
    _ENV[name] = function(...)
        local ok, problem = native[name](...)
        _G.turtle.craft = workbench()
        if ok then return ok end
        return ok, problem
    end
end
