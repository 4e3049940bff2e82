-- The game drops events while a computer's queue is full, as when another computer floods it with messages.
local kit = require("/spec/kit")

-- Calls `work` on a computer that is flooded, where the first reply and every timer are lost. Each event takes 20 ms.
local function flooded(work)
    local realClock = os.clock
    local now = 0
    local lostReplies = 0
    rawset(os, "clock", function()
        return now
    end)
    local thread = coroutine.create(work)
    local ok, problem = coroutine.resume(thread)
    while coroutine.status(thread) ~= "dead" and now < 1000 do
        local event = table.pack(os.pullEvent())
        if event[1] == "http_success" and lostReplies == 0 then
            lostReplies = 1
            local requested = false
            local request = http.request
            rawset(http, "request", function(...)
                requested = true
                return request(...)
            end)
            while not requested and now < 1000 do
                now = now + 0.02
                ok, problem = coroutine.resume(thread, "modem_message")
            end
            rawset(http, "request", request)
        elseif event[1] ~= "timer" and event[1] ~= "modem_message" then
            ok, problem = coroutine.resume(thread, table.unpack(event, 1, event.n))
        end
    end
    rawset(os, "clock", realClock)
    assert(ok, problem)
    return lostReplies
end

before_each(kit.reset)

describe("A request whose reply was dropped", function()
    it("is made again", function()
        kit.publish("u/lib", "1.0")
        expect(flooded(function()
            kit.install("u/lib")
        end)):eq(1)
        expect(kit.installed()):eq("u/lib/1.0")
        expect(kit.github.apiRequests()):eq(2)
    end)
end)
