-- Passes on every event that the computer gets, whatever the shell is doing, and takes none from it.
--
-- CraftOS runs `rednet.run` beside the shell on every kind of computer, from boot to shutdown. This gives the rednet
-- API an `os` of its own, whose `pullEventRaw` shows each event to a listener. No global changes.
local tables = require("util.tables")

local eventTap = {}

---@param listener fun(event: table) gets each packed event. An error in it would shut the computer down
function eventTap.install(listener)
    local environment = getfenv(rednet.run)
    local metatable = getmetatable(environment) or {}
    local inherited = setmetatable({}, { __index = metatable.__index })

    local function tap(underlying)
        local tapped = setmetatable({}, { __index = underlying })
        function tapped.pullEventRaw()
            local event = table.pack(underlying.pullEventRaw())
            if inherited.os == tapped then
                listener(event)
            end
            return table.unpack(event, 1, event.n)
        end
        inherited.os = tapped
    end

    tap(environment.os)
    rawset(environment, "os", nil)
    -- Other software runs its own background tasks in the same way, and must not displace the listener.
    setmetatable(environment, tables.merge(metatable, {
        __index = inherited,
        __newindex = function(_, name, value)
            if name == "os" then
                tap(value or os)
            else
                rawset(environment, name, value)
            end
        end,
    }))
    -- Rednet is still waiting in the old function, and the listener will miss the event that ends that wait.
    os.queueEvent("grin_yield")
end

return eventTap
