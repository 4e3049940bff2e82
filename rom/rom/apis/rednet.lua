-- The `rednet` API sends messages between computers over modems. The field names of its packets are the game's wire
-- format, and must not change.
local expect = debug.getregistry().romImport("main/cc/expect").expect

CHANNEL_BROADCAST = 65535
CHANNEL_REPEAT = 65533
MAX_ID_CHANNELS = 65500

local LOOKUP_SECONDS, DUPLICATE_WINDOW_SECONDS = 2, 10
local hostnames, running = {}, false

-- When each recent packet was seen, and the timer that forgets old ones. CC:Tweaked's tests read both by these names.
local received_messages, prune_received_timer = {}, nil

local function channelOf(id)
    return id % MAX_ID_CHANNELS
end

local function checkModem(name)
    if peripheral.getType(name) ~= "modem" then error("No such modem: " .. name, 3) end
end

local function switchChannels(modem, action)
    peripheral.call(modem, action, channelOf(os.getComputerID()))
    peripheral.call(modem, action, CHANNEL_BROADCAST)
end

local function listens(name)
    return peripheral.getType(name) == "modem" and peripheral.call(name, "isOpen", channelOf(os.getComputerID()))
        and peripheral.call(name, "isOpen", CHANNEL_BROADCAST)
end

local function openModems()
    local modems = {}
    for _, name in ipairs(peripheral.getNames()) do
        if listens(name) then modems[#modems + 1] = name end
    end
    return modems
end

-- Records a packet id, and returns whether it is new. Repeaters can deliver a packet more than once.
local function markSeen(packetId)
    if received_messages[packetId] then return false end
    received_messages[packetId] = os.clock()
    prune_received_timer = prune_received_timer or os.startTimer(DUPLICATE_WINDOW_SECONDS)
    return true
end

---@param modem string
function open(modem)
    checkModem(expect(1, modem, "string"))
    switchChannels(modem, "open")
end

---@param modem? string every open one, if left out
function close(modem)
    if expect(1, modem, "string", "nil") then checkModem(modem) end
    for _, name in ipairs(modem and { modem } or openModems()) do switchChannels(name, "close") end
end

---@param modem? string any one, if left out
---@return boolean
function isOpen(modem)
    if expect(1, modem, "string", "nil") then return listens(modem) end
    return #openModems() > 0
end

---@param recipient integer
---@param message any
---@param protocol? string
---@return boolean sent which does not mean received
function send(recipient, message, protocol)
    expect(1, recipient, "number")
    expect(3, protocol, "string", "nil")
    local sender = os.getComputerID()
    if recipient == sender then
        os.queueEvent("rednet_message", sender, message, protocol)
        return true
    end

    local packet = {
        nMessageID = math.random(1, 0x7fffffff), nRecipient = recipient, nSender = sender,
        message = message, sProtocol = protocol,
    }
    markSeen(packet.nMessageID)
    local channel, modems = recipient == CHANNEL_BROADCAST and recipient or channelOf(recipient), openModems()
    for _, modem in ipairs(modems) do
        peripheral.call(modem, "transmit", channel, channelOf(sender), packet)
        peripheral.call(modem, "transmit", CHANNEL_REPEAT, channelOf(sender), packet)
    end
    return #modems > 0
end

---@param message any
---@param protocol? string
function broadcast(message, protocol)
    send(CHANNEL_BROADCAST, message, expect(2, protocol, "string", "nil"))
end

local function nextMessage(protocol, timer)
    while true do
        local event, id, message, sentUnder = os.pullEvent(not timer and "rednet_message" or nil)
        if event == "timer" and id == timer then return nil end
        if event == "rednet_message" and (protocol == nil or sentUnder == protocol) then
            return id, message, sentUnder
        end
    end
end

---@param protocol? string may be left out before a timeout
---@param timeout? number seconds
---@return integer? sender, any message, string? protocol
function receive(protocol, timeout)
    if type(protocol) == "number" and timeout == nil then protocol, timeout = nil, protocol end
    expect(1, protocol, "string", "nil")
    expect(2, timeout, "number", "nil")
    return nextMessage(protocol, timeout and os.startTimer(timeout))
end

---@param protocol string
---@param hostname? string
---@return integer? ... the computers that host the protocol, or the one with that name
function lookup(protocol, hostname)
    expect(1, protocol, "string")
    expect(2, hostname, "string", "nil")
    local found, own = {}, hostnames[protocol]
    if own and (hostname == own or hostname == "localhost") then return os.getComputerID() end
    if own and not hostname then found[1] = os.getComputerID() end

    if isOpen() then
        broadcast({ sType = "lookup", sProtocol = protocol, sHostname = hostname }, "dns")
        local timer = os.startTimer(LOOKUP_SECONDS)
        for id, reply in function() return nextMessage("dns", timer) end do
            if type(reply) == "table" and reply.sType == "lookup response" and reply.sProtocol == protocol then
                if not hostname then found[#found + 1] = id elseif reply.sHostname == hostname then return id end
            end
        end
    end
    if hostname then return nil end
    return table.unpack(found)
end

---@param protocol string
---@param hostname string
function host(protocol, hostname)
    expect(1, protocol, "string")
    expect(2, hostname, "string")
    if hostname == "localhost" then error("Reserved hostname", 2) end
    if hostnames[protocol] ~= hostname and lookup(protocol, hostname) then error("Hostname in use", 2) end
    hostnames[protocol] = hostname
end

---@param protocol string
function unhost(protocol)
    hostnames[expect(1, protocol, "string")] = nil
end

local function deliver(sender, message, protocol)
    os.queueEvent("rednet_message", sender, message, protocol)
    if protocol ~= "dns" or type(message) ~= "table" or message.sType ~= "lookup" then return end
    local own = hostnames[message.sProtocol]
    if own and (message.sHostname or own) == own then
        send(sender, { sType = "lookup response", sHostname = own, sProtocol = message.sProtocol }, "dns")
    end
end

local function isForUs(packet, channel)
    return type(packet) == "table" and type(packet.nMessageID) == "number" and packet.nMessageID == packet.nMessageID
        and (channel == CHANNEL_BROADCAST or packet.nRecipient == os.getComputerID())
end

---Turns modem packets into `rednet_message` events, for ever. Booting starts it.
function run()
    if running then error("rednet is already running", 2) end
    running = true
    while true do
        local event, source, channel, replyChannel, packet = os.pullEventRaw()
        if event == "timer" and source == prune_received_timer then
            local now = os.clock()
            for id, time in pairs(received_messages) do
                if now - time >= DUPLICATE_WINDOW_SECONDS then received_messages[id] = nil end
            end
            prune_received_timer = next(received_messages) and os.startTimer(DUPLICATE_WINDOW_SECONDS)
        elseif event == "modem_message" and isForUs(packet, channel) and listens(source)
            and markSeen(packet.nMessageID) then
            deliver(type(packet.nSender) == "number" and packet.nSender or replyChannel, packet.message,
                packet.sProtocol)
        end
    end
end
