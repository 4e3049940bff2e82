-- Burns items from a turtle's inventory: one, a given number, or all that the tank has room for.
if not turtle then return printError("Requires a Turtle") end
if select("#", ...) > 1 then return debug.getregistry().romImport("system/commands").usage(arg[0], "[number]") end

local wanted = ... == "all" and math.huge or tonumber(... or 1)
if not wanted then return print('Invalid limit, expected a number or "all"') end
if turtle.getFuelLevel() == "unlimited" then return print("Fuel level is unlimited") end

local function isFull()
    return turtle.getFuelLevel() >= turtle.getFuelLimit()
end

for slot = 1, 16 do
    local count = turtle.getItemCount(slot)
    if count > 0 and wanted >= 1 and not isFull() then
        turtle.select(slot)
        local burning = math.min(wanted, count)
        if turtle.refuel(burning) ~= false then wanted = wanted - burning end
    end
end
print("Fuel level is " .. turtle.getFuelLevel())
if isFull() then print("Fuel limit reached") end
