-- Runs packages' services behind the shell. A service gets every event but Ctrl+T, and prints to its log. One that
-- crashes is started again after a wait that doubles each time; one that returns is done until the next boot.
local eventTap = require("layer.event_tap")
local lists = require("util.lists")
local programs = require("layer.programs")
local serviceLog = require("layer.service_log")

local services = {}

local FIRST_WAIT_SECONDS = 1
local LONGEST_WAIT_SECONDS = 300
-- A service that ran for this long before it crashed starts from the first wait again.
local HEALTHY_SECONDS = 60

---@class Service
---@field public package ListedPackage
---@field path string
---@field shell table
---@field log ServiceLog
---@field state "running"|"restarting"|"ended"|"stopped"
---@field thread thread
---@field eventFilter string? the event that it waits for
---@field terminal table where it last redirected its output
---@field startedAt number by `os.clock`
---@field wait number? the seconds between its last crash and its restart
---@field restartAt number? by `os.clock`
---@field timer number? that ends the wait

---@type Service[]
local current = {}
local isListening = false

local function scheduleRestart(service)
    local wasHealthy = not service.wait or os.clock() - service.startedAt >= HEALTHY_SECONDS
    service.wait = wasHealthy and FIRST_WAIT_SECONDS or math.min(service.wait * 2, LONGEST_WAIT_SECONDS)
    service.state = "restarting"
    service.restartAt = os.clock() + service.wait
    service.timer = os.startTimer(service.wait)
    service.log.add(("It crashed, and starts again in %d s.\n"):format(service.wait))
end

local function resume(service, ...)
    local screen = term.redirect(service.terminal)
    local _, result = coroutine.resume(service.thread, ...)
    service.terminal = term.redirect(screen)
    service.eventFilter = result
    if service.state == "stopped" then
        return
    elseif coroutine.status(service.thread) == "dead" then
        service.state = "ended"
        if result ~= true then
            scheduleRestart(service)
        end
    end
    service.log.save()
end

local function start(service)
    service.state = "running"
    service.startedAt = os.clock()
    service.terminal = service.log.terminal
    service.thread = coroutine.create(programs.run)
    resume(service, service.shell, service.path:sub(2))
end

-- The service gets one `terminate`, so that it can tidy up. One that is replacing itself runs on until it next waits.
local function stop(service)
    service.state = "stopped"
    if coroutine.status(service.thread) == "suspended" then
        resume(service, "terminate")
    end
end

local function deliver(service, event)
    if service.state == "restarting" then
        -- A full queue drops timers, so any event will do once the time has come.
        if event[1] == "timer" and event[2] == service.timer or os.clock() > service.restartAt then
            start(service)
        end
    elseif service.state == "running" and (service.eventFilter or event[1]) == event[1] then
        resume(service, table.unpack(event, 1, event.n))
    end
end

local function onEvent(event)
    if event[1] ~= "terminate" then
        for _, service in ipairs(current) do
            pcall(deliver, service, event)
        end
    end
end

local function findIn(list, wanted)
    return lists.find(list, function(service)
        return service.path == wanted.path and service.package.id == wanted.package.id
    end)
end

---Stops the services that are not wanted or whose files are new, and starts those that are missing.
---@param wanted { package: ListedPackage, path: string }[] in the order in which they are to start
---@param shell table
---@param replaced { id: string }[]? the packages whose files are new
function services.update(wanted, shell, replaced)
    local kept, logs = {}, {}
    for _, service in ipairs(current) do
        local isReplaced = lists.any(replaced or {}, function(package)
            return package.id == service.package.id
        end)
        if isReplaced or not findIn(wanted, service) then
            stop(service)
        else
            kept[#kept + 1] = service
            logs[service.package.name] = service.log
        end
    end
    current = kept
    if not isListening then
        isListening = true
        eventTap.install(onEvent)
    end
    for _, service in ipairs(wanted) do
        local name = service.package.name
        if not findIn(current, service) then
            logs[name] = logs[name] or serviceLog.open(name)
            ---@cast service Service
            service.shell, service.log = shell, logs[name]
            current = lists.concat(current, { service })
            start(service)
        end
    end
end

---@param package ListedPackage
---@param path string its service or startup
---@return string? state nil if that file has not been started behind the shell
function services.stateOf(package, path)
    local service = findIn(current, { package = package, path = path })
    return service and service.state
end

return services
