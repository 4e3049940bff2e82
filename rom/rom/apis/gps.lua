-- The `gps` API finds this computer's position from its distances to GPS hosts, which it asks over a wireless modem.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

CHANNEL_GPS = 65534

local function wirelessModem()
    for _, side in ipairs(rs.getSides()) do
        if peripheral.getType(side) == "modem" and peripheral.call(side, "isWireless") then return side end
    end
end

local function isPosition(message)
    return type(message) == "table" and tonumber(message[1]) and tonumber(message[2]) and tonumber(message[3])
end

local function listen(side, timeout, say)
    local hosts, timer = {}, os.startTimer(timeout)
    while true do
        local event, source, channel, replyChannel, message, distance = os.pullEvent()
        if event == "timer" and source == timer then return nil end
        if event == "modem_message" and source == side and channel == CHANNEL_GPS and replyChannel == CHANNEL_GPS
            and distance and isPosition(message) then
            local position = vector.new(message[1], message[2], message[3])
            say(distance .. " metres from " .. tostring(position))
            hosts[#hosts + 1] = { position = position, distance = distance }
            local found = import("system/trilateration").solve(hosts)
            if found then return found end
        end
    end
end

---@param timeout? number seconds, 2 by default
---@param verbose? boolean
---@return number? x, number? y, number? z
function locate(timeout, verbose)
    expect(1, timeout, "number", "nil")
    expect(2, verbose, "boolean", "nil")
    if commands then return commands.getBlockPosition() end
    local say = verbose and print or function() end

    local side = wirelessModem()
    if not side then
        say("No wireless modem attached")
        return nil
    end

    say("Finding position...")
    local modem = peripheral.wrap(side)
    local wasOpen = modem.isOpen(CHANNEL_GPS)
    modem.open(CHANNEL_GPS)
    modem.transmit(CHANNEL_GPS, CHANNEL_GPS, "PING")
    local position = listen(side, timeout or 2, say)
    if not wasOpen then modem.close(CHANNEL_GPS) end

    if not position then
        say("Could not determine position")
        return nil
    end
    say("Position is " .. tostring(position))
    return position.x, position.y, position.z
end
