-- Runs the packages' startups side by side, each at most once a boot and after those of its dependencies have begun.
-- One that fails does not stop the others.
local programs = require("layer.programs")
local tables = require("util.tables")

local startups = {}

---@class RunningStartup
---@field thread thread
---@field eventFilter string? the event that it waits for

local startedNames = {}

local function runStartup(package, shell)
    if not programs.run(shell, package.startup:sub(2)) then
        printError(("The startup of %s failed. To skip all startups: set grin.startup false"):format(package.name))
    end
end

---@param startup RunningStartup
---@return boolean isStillRunning
local function resume(startup, ...)
    startup.eventFilter = select(2, coroutine.resume(startup.thread, ...))
    return coroutine.status(startup.thread) ~= "dead"
end

---@return RunningStartup[] running those that are waiting for an event
local function begin(packages, shell)
    local unvisited = {}
    for _, package in ipairs(packages) do
        unvisited[package.id] = package
    end
    local running = {}
    local function visitAll(ids)
        for _, id in ipairs(ids) do
            local package = unvisited[id]
            if package then
                unvisited[id] = nil
                visitAll(package.dependencies)
                if package.startup and package.active and not startedNames[package.name] then
                    startedNames[package.name] = true
                    local startup = { thread = coroutine.create(runStartup) }
                    if resume(startup, package, shell) then
                        running[#running + 1] = startup
                    end
                end
            end
        end
    end
    visitAll(tables.keys(unvisited))
    return running
end

---Returns when all the startups have ended, or on Ctrl+T even if one of them ignores it.
---@param packages ListedPackage[]
---@param shell table
function startups.run(packages, shell)
    if settings.get("grin.startup") == false then
        return
    end
    local running = begin(packages, shell)
    while #running > 0 do
        local event = table.pack(os.pullEventRaw())
        local isTerminate = event[1] == "terminate"
        local stillRunning = {}
        for _, startup in ipairs(running) do
            local wantsEvent = isTerminate or not startup.eventFilter or startup.eventFilter == event[1]
            if not wantsEvent or resume(startup, table.unpack(event, 1, event.n)) then
                stillRunning[#stillRunning + 1] = startup
            end
        end
        if isTerminate then
            return
        end
        running = stillRunning
    end
end

return startups
