-- Puts the item in a slot on the left or right of a turtle, as its tool or peripheral.
if not turtle then return printError("Requires a Turtle") end
local slot, side = ...
slot = tonumber(slot)
if not slot or side ~= "left" and side ~= "right" then
    return debug.getregistry().romImport("system/commands").usage(arg[0], "<slot> <side>")
end

turtle.select(slot)
local before = turtle.getItemCount(slot)
if before == 0 then
    print("Nothing to equip")
elseif not (side == "left" and turtle.equipLeft or turtle.equipRight)() then
    print("Item not equippable")
else
    print(turtle.getItemCount(slot) < before and "Item equipped" or "Items swapped")
end
