-- Signs, sends and checks the messages that a server and its clients exchange over rednet. A message is a header of one
-- field a line, the HMAC-SHA-256 of that header under `grin.rednet_key`, and perhaps a chunk of data. With no key the
-- HMAC is only a checksum. docs/reference/rednet.md describes the protocol.
local errors = require("errors")
local hash = require("format.hash")

local messages = {}

messages.PROTOCOL = "grin"
messages.CHUNK_SIZE = 8192
---How many chunks one request may ask for. Each costs two of the 256 events that the game queues for a computer.
messages.CHUNKS_PER_REQUEST = 8

local HMAC_BLOCK_SIZE = 64
local HMAC_INNER_PAD = 0x36
local HMAC_OUTER_PAD = 0x5c

---@class RednetMessage
---@field header string
---@field mac string
---@field data string?

---@return string? key nil if none is set
function messages.key()
    local key = settings.get("grin.rednet_key")
    -- The `set` program stores a key of digits as a number.
    return key and key ~= "" and tostring(key) or nil
end

local function digestBytes(text)
    return (hash.sha256(text):gsub("..", function(digits)
        return string.char(tonumber(digits, 16))
    end))
end

local function hmac(text)
    local key = messages.key() or ""
    if #key > HMAC_BLOCK_SIZE then
        key = digestBytes(key)
    end
    local function padded(pad)
        return (key .. ("\0"):rep(HMAC_BLOCK_SIZE - #key)):gsub(".", function(character)
            return string.char(bit32.bxor(character:byte(), pad))
        end)
    end
    return hash.sha256(padded(HMAC_OUTER_PAD) .. digestBytes(padded(HMAC_INNER_PAD) .. text))
end

---@param recipient number? a computer's id; nil for everyone in range
---@param fields (string|number)[] only the last may hold a line feed
---@param data string?
function messages.send(recipient, fields, data)
    local header = table.concat(fields, "\n")
    local message = { header = header, mac = hmac(header), data = data }
    rednet.send(recipient or rednet.CHANNEL_BROADCAST, message, messages.PROTOCOL)
end

---The message in an event, if its header starts with these fields. It is not yet known to be authentic.
---@param event any[]
---@param start string
---@return RednetMessage?
function messages.inEvent(event, start)
    local message = event[1] == "rednet_message" and event[4] == messages.PROTOCOL and event[3]
    if type(message) == "table" and type(message.header) == "string" and message.header:sub(1, #start) == start then
        return message
    end
    return nil
end

---@param message RednetMessage
---@return boolean whether it was signed with this computer's key, and has not been changed
function messages.isAuthentic(message)
    return message.mac == hmac(message.header)
end

---Whether an event carries one of Grin's messages. Each comes twice: from the modem, and from rednet.
---@param event any[]
---@return boolean
function messages.isGrinsEvent(event)
    local packet = event[1] == "modem_message" and event[5]
    return (type(packet) == "table" and packet.sProtocol or event[4]) == messages.PROTOCOL
end

---Opens every modem for rednet, and fails if there is none.
function messages.openModems()
    peripheral.find("modem", rednet.open)
    if not rednet.isOpen() then
        errors.raise(errors.NETWORK, "This computer has no modem. Attach one.")
    end
end

---@param name string a server's, with or without `rednet:` in front
---@return string name as messages spell it
function messages.serverName(name)
    return name:lower():gsub("^rednet:", ""):match("^[%w_.-]+$") or errors.raise(errors.INVALID_INPUT,
        '"%s" cannot be the name of a server. Use letters, digits, dots and dashes.', name)
end

return messages
