-- Bores a tunnel, and broadcasts its progress for `boreboard` to show. Usage: bore [LENGTH]
local boring = require("boring")

local answer = ...
if not answer then
    write("How long? ")
    answer = read() --[[@as string]]
end
local length = tonumber(answer:match("^%d+$")) or error("Usage: bore [LENGTH]", 0)

peripheral.find("modem", rednet.open)
local dug = boring.dig(length, function(done)
    rednet.broadcast({ done = done, length = length, fuel = turtle.getFuelLevel() }, "bore")
end)
boring.unload()
print(("Dug %d of %d."):format(dug, length))
