-- Digs a straight tunnel, two blocks high, and brings the turtle back to where it started.
local boring = {}

local SLOTS = 16

-- Burns items one at a time, so that no more are used than the trip needs.
local function refuel(moves)
    for slot = 1, SLOTS do
        turtle.select(slot)
        while turtle.getFuelLevel() ~= "unlimited" and turtle.getFuelLevel() < moves do
            if not turtle.refuel(1) then break end
        end
    end
    turtle.select(1)
    return turtle.getFuelLevel() == "unlimited" or turtle.getFuelLevel() >= moves
end

---@param length integer
---@param onProgress fun(dug: integer) called after each step
---@return integer dug less than `length` if a block could not be broken
function boring.dig(length, onProgress)
    if not refuel(2 * length) then error("Not enough fuel to come back", 0) end
    local dug = 0
    while dug < length do
        repeat until not turtle.dig()
        if not turtle.forward() then break end
        turtle.digUp()
        dug = dug + 1
        onProgress(dug)
    end
    for _ = 1, dug do turtle.back() end
    return dug
end

---Empties the turtle into the chest below it. Without one, the turtle keeps its load.
function boring.unload()
    if not peripheral.hasType("bottom", "inventory") then return end
    for slot = 1, SLOTS do
        turtle.select(slot)
        turtle.dropDown()
    end
    turtle.select(1)
end

return boring
