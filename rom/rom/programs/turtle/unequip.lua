-- Moves the tool or peripheral on the left or right of a turtle into its first empty slot.
if not turtle then return printError("Requires a Turtle") end
local side = ...
if side ~= "left" and side ~= "right" then
    return debug.getregistry().romImport("system/commands").usage(arg[0], "<side>")
end

local slot = 1
while slot <= 16 and turtle.getItemCount(slot) > 0 do slot = slot + 1 end
if slot > 16 then return print("No space to unequip item") end

local swap = side == "left" and turtle.equipLeft or turtle.equipRight
turtle.select(slot)
swap()
print(turtle.getItemCount(slot) > 0 and "Item unequipped" or "Nothing to unequip")
