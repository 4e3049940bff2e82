-- Passes rednet messages on, over every modem of this computer, so that they reach further than their sender can.
local MEMORY_SECONDS = 30

local modems = {}
for _, name in ipairs(peripheral.getNames()) do
    if peripheral.getType(name) == "modem" then modems[#modems + 1] = name end
end
if #modems == 0 then return print("No modems found.") end
print(#modems .. (#modems == 1 and " modem found." or " modems found."))

local function callAll(method, ...)
    for _, name in ipairs(modems) do peripheral.call(name, method, ...) end
end

local function isPacket(packet)
    return type(packet) == "table" and type(packet.nRecipient) == "number"
        and packet.nMessageID ~= nil and packet.nMessageID == packet.nMessageID
end

local function relay(packet, replyChannel)
    local recipient = packet.nRecipient
    local channel = recipient == rednet.CHANNEL_BROADCAST and recipient or recipient % rednet.MAX_ID_CHANNELS
    if channel ~= channel then return end
    callAll("transmit", rednet.CHANNEL_REPEAT, replyChannel, packet)
    callAll("transmit", channel, replyChannel, packet)
end

-- Other repeaters send each packet back, so a packet's id is remembered for a while.
local function repeatForever()
    local seen, idOfTimer, count = {}, {}, 0
    print("0 messages repeated.")
    while true do
        local event, source, channel, replyChannel, packet = os.pullEvent()
        if event == "timer" and idOfTimer[source] ~= nil then
            seen[idOfTimer[source]], idOfTimer[source] = nil, nil
        elseif event == "modem_message" and channel == rednet.CHANNEL_REPEAT and isPacket(packet)
            and not seen[packet.nMessageID] then
            seen[packet.nMessageID] = true
            idOfTimer[os.startTimer(MEMORY_SECONDS)] = packet.nMessageID
            relay(packet, replyChannel)
            count = count + 1
            term.setCursorPos(1, select(2, term.getCursorPos()) - 1)
            term.clearLine()
            print(count .. (count == 1 and " message repeated." or " messages repeated."))
        end
    end
end

callAll("open", rednet.CHANNEL_REPEAT)
local _, problem = pcall(repeatForever)
callAll("close", rednet.CHANNEL_REPEAT)
printError(problem)
