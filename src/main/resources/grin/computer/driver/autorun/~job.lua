-- Starts the host's job. Its name makes it the last autorun file, on any ROM. If the job is one program, this file runs
-- the startup files and the program, reports the result to the host, and never returns to the shell.

local host = debug.getregistry().console
debug.getregistry().console = nil

-- Calls a function, and tells the host which event it is waiting for. The host cannot see that for itself, because the
-- ROM runs the shell under `parallel`, which yields without a filter.
local function runReportingFilter(fn, ...)
    local routine = coroutine.create(fn)
    local result = table.pack(coroutine.resume(routine, ...))
    while coroutine.status(routine) ~= "dead" do
        host.waitingFor(type(result[2]) == "string" and result[2] or "")
        result = table.pack(coroutine.resume(routine, coroutine.yield(result[2])))
    end
    host.waitingFor(nil)
    if not result[1] then error(result[2], 0) end
    return table.unpack(result, 2, result.n)
end

if not host.program then
    if host.piped then
        local originalRun, running = shell.run, nil
        function shell.run(...) -- luacheck: ignore 122
            if running and coroutine.status(running) ~= "dead" then return originalRun(...) end
            return runReportingFilter(function(...)
                running = coroutine.running()
                return originalRun(...)
            end, ...)
        end
    end
    return
end

local function isFile(path)
    return fs.exists(path) and not fs.isDir(path)
end

local function runStartup()
    local files = { isFile("startup") and "startup" or isFile("startup.lua") and "startup.lua" or nil }
    for _, name in ipairs(fs.isDir("startup") and fs.list("startup") or {}) do
        if isFile("startup/" .. name) then files[#files + 1] = "startup/" .. name end
    end
    for _, file in ipairs(files) do shell.run("/" .. file) end
end

runReportingFilter(function()
    if host.startup and settings.get("shell.allow_startup") then runStartup() end
    local name = host.program[1]
    if not shell.resolveProgram(name) then return host.missing(name) end
    host.started()
    host.finish((shell.execute or shell.run)(table.unpack(host.program)))
end)
while true do coroutine.yield() end
