-- Tests the APIs that use the network or a peripheral: `http`, `peripheral`, `rednet` and `gps`.

local kit = require("kit")

-- A fresh copy of one of the ROM's APIs, which sees these in place of the real globals.
local function loadApi(name, globals)
    local api = setmetatable({}, { __index = setmetatable(globals, { __index = _G }) })
    assert(loadfile("rom/apis/" .. name .. ".lua", nil, api))()
    return api
end

-- The host's side of the peripheral API, with one device on top.
local function attach(kind, methods)
    local names = {}
    for name in pairs(methods) do names[#names + 1] = name end
    local api = loadApi("peripheral", {
        peripheral = {
            isPresent = function(side) return side == "top" end,
            getType = function() return kind end,
            hasType = function(side, wanted) return side == "top" and wanted == kind end,
            getMethods = function() return names end,
            call = function(_, name, ...) return methods[name](...) end,
        },
    })
    getmetatable(api).__index.peripheral = api
    stub(_G, "peripheral", api)
end

local function attachModem()
    local open, sent = {}, {}
    attach("modem", {
        isWireless = function() return true end,
        open = function(channel) open[channel] = true end,
        close = function(channel) open[channel] = nil end,
        isOpen = function(channel) return open[channel] == true end,
        transmit = function(channel, _, message) sent[#sent + 1] = { channel = channel, message = message } end,
    })
    return sent, open
end

describe("http", function()
    local URL = "http://host.test/"

    local function api(accepts)
        local function start() return accepts, not accepts and "Refused" or nil end
        return loadApi("http/http", { http = { request = start, websocket = start, checkURL = start } })
    end

    it("waits for the answer to its own address", function()
        local events = { { "http_success", "http://other.test/", "theirs" }, { "http_success", URL, "ours" } }
        expect(kit.run(function() return api(true).get(URL) end, events).result):eq("ours")
    end)

    it("gives the reason and the response of a failure", function()
        local function post() return { api(true).post { url = URL, body = "" } } end
        expect(kit.run(post, { { "http_failure", URL, "Not Found", "page" } }).result):same { nil, "Not Found", "page" }
    end)

    it("turns an immediate refusal of a request into an event", function()
        local queued
        stub(os, "queueEvent", function(...) queued = { ... } end)
        api(false).request { url = URL }
        expect(queued):same { "http_failure", URL, "Refused" }
    end)

    it("reports a websocket that cannot connect", function()
        local function connect() return { api(true).websocket(URL) } end
        expect(kit.run(connect, { { "websocket_failure", URL, "Closed" } }).result):same { false, "Closed" }
    end)

    it("checks its options", function()
        expect.error(api(true).get, { url = URL, method = "get" }):contains("Unsupported HTTP method")
        expect.error(api(true).post, { url = URL }):contains("bad field 'body'")
    end)
end)

describe("peripheral", function()
    it("finds nothing on a bare computer", function()
        expect(peripheral.getNames()):same {}
        expect(peripheral.wrap("top")):eq(nil)
        expect(disk.hasData("top")):eq(false)
    end)

    it("wraps a device, which remembers its name and type", function()
        attach("drive", { getDiskLabel = function() return "Backup" end })
        local drive = peripheral.find("drive")
        expect({ peripheral.getName(drive), peripheral.getType(drive), drive.getDiskLabel() })
            :same { "top", "drive", "Backup" }
        expect(disk.getLabel("top")):eq("Backup")
    end)

    it("reaches devices behind a wired modem", function()
        attach("peripheral_hub", {
            getNamesRemote = function() return { "printer_0" } end,
            isPresentRemote = function(name) return name == "printer_0" end,
            callRemote = function(...) return { ... } end,
        })
        expect(peripheral.getNames()):same { "top", "printer_0" }
        expect(peripheral.call("printer_0", "write", "x")):same { "printer_0", "write", "x" }
    end)
end)

describe("rednet", function()
    local function packet(id, message, protocol)
        local fields = { nMessageID = id, nRecipient = 65535, nSender = 7, message = message, sProtocol = protocol }
        return { "modem_message", "top", 65535, 7, fields }
    end

    local function opened()
        local sent, api = attachModem(), loadApi("rednet", {})
        api.open("top")
        return api, sent
    end

    it("sends on the recipient's channel and to repeaters, while it is open", function()
        local api, sent = opened()
        expect(api.send(70000, "hi")):eq(true)
        expect({ sent[1].channel, sent[2].channel, sent[1].message.nRecipient }):same { 4500, 65533, 70000 }
        api.close()
        expect(api.send(70000, "hi")):eq(false)
    end)

    it("delivers a repeated packet once", function()
        local events = {}
        stub(os, "queueEvent", function(...) events[#events + 1] = { ... } end)
        kit.run(opened().run, { packet(1, "hi", "chat"), packet(1, "hi", "chat") })
        expect(events):same { { "rednet_message", 7, "hi", "chat" } }
    end)

    it("answers a lookup of what it hosts", function()
        local sent, api = attachModem(), loadApi("rednet", {})
        api.host("chat", "lobby")
        api.open("top")
        kit.run(api.run, { packet(1, { sType = "lookup", sProtocol = "chat" }, "dns") })
        expect(sent[1].message.message):same { sType = "lookup response", sProtocol = "chat", sHostname = "lobby" }
    end)

    it("receives only the protocol asked for", function()
        local events = { { "rednet_message", 1, "no", "other" }, { "rednet_message", 2, "yes", "chat" } }
        expect(kit.run(function() return { rednet.receive("chat") } end, events).result):same { 2, "yes", "chat" }
    end)
end)

describe("gps", function()
    local function locate(hosts)
        local _, open = attachModem()
        stub(os, "startTimer", function() return -1 end)
        local events = {}
        for i, host in ipairs(hosts) do
            local distance = (vector.new(table.unpack(host)) - vector.new(12, -3, 40)):length()
            events[i] = { "modem_message", "top", 65534, 65534, host, distance }
        end
        events[#events + 1] = { "timer", -1 }
        local position = kit.run(function() return { gps.locate() } end, events).result
        expect(open):same {}
        return position
    end

    it("finds the position from four hosts", function()
        expect(locate { { 0, 0, 0 }, { 0, 0, 0 }, { 9, 0, 0 }, { 0, 9, 0 }, { 0, 0, 9 } }):same { 12, -3, 40 }
    end)

    it("does not guess when the hosts are in one plane", function()
        expect(locate { { 0, 0, 0 }, { 9, 0, 0 }, { 0, 9, 0 }, { 9, 9, 0 } }):same {}
    end)
end)
