-- Locates this computer, or tells others where it is.
local function host(x, y, z)
    if pocket then return print("GPS Hosts must be stationary") end
    local side
    for _, candidate in ipairs(rs.getSides()) do
        if peripheral.getType(candidate) == "modem" and peripheral.call(candidate, "isWireless") then
            side = side or candidate
        end
    end
    if not side then return print("No wireless modems found. 1 required.") end

    if x then x, y, z = tonumber(x), tonumber(y), tonumber(z) else x, y, z = gps.locate(2, true) end
    if not (x and y and z) then return print('Run "gps host <x> <y> <z>" to give the position.') end

    print("Serving the position " .. x .. "," .. y .. "," .. z)
    peripheral.call(side, "open", gps.CHANNEL_GPS)
    while true do
        local _, modem, channel, replyChannel, message, distance = os.pullEvent("modem_message")
        if modem == side and channel == gps.CHANNEL_GPS and message == "PING" and distance then
            peripheral.call(side, "transmit", replyChannel, gps.CHANNEL_GPS, { x, y, z })
        end
    end
end

local action = ...
if action == "locate" then
    gps.locate(2, true)
elseif action == "host" then
    host(select(2, ...))
else
    debug.getregistry().romImport("system/commands").usage(arg[0], "host", "host <x> <y> <z>", "locate")
end
