-- Starts the host's job. Its name makes it the second autorun file, on any ROM. If the job is one program, this file
-- runs the other autorun files, the startup files and the program, reports the result to the host, and never returns.

local registry = debug.getregistry()
local host = registry.console
registry.console = nil
-- A second shell that has no parent runs the autorun files again. The program then runs in that shell.
registry.newestShell = shell
if not host then return end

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

local KEYBOARD_EVENTS = { char = true, key = true, key_up = true, paste = true, terminate = true }

local function isFile(path)
    return fs.exists(path) and not fs.isDir(path)
end

local function startupFilesOn(drive)
    local base = "/" .. fs.combine(drive, "startup")
    local files = { isFile(base) and base or isFile(base .. ".lua") and base .. ".lua" or nil }
    for _, name in ipairs(fs.isDir(base) and fs.list(base) or {}) do
        if isFile(base .. "/" .. name) then files[#files + 1] = base .. "/" .. name end
    end
    return files
end

-- The first floppy that has any startup files replaces the computer's own.
local function startupFiles()
    for _, name in ipairs(settings.get("shell.allow_disk_startup") and peripheral.getNames() or {}) do
        local files = disk.hasData(name) and startupFilesOn(disk.getMountPath(name))
        if files and #files > 0 then return files end
    end
    return settings.get("shell.allow_startup") and startupFilesOn("") or {}
end

local function boot()
    for _, name in ipairs(fs.list("rom/autorun")) do
        local path = "/rom/autorun/" .. name
        if name > "!job.lua" and name:sub(1, 1) ~= "." and isFile(path) then shell.run(path) end
    end
    for _, file in ipairs(host.startup and startupFiles() or {}) do shell.run(file) end
end

-- A startup may replace the shell, and then never returns. It has reached its prompt when, after text that ends as
-- prompts do, it calls `read` with a history or waits for keys by itself.
local isBooting, isAsking, isPrompting = true, false, false
local plainRead = read

local function isAfterPromptText()
    local x, y = term.native().getCursorPos()
    local ok, line = pcall(host.getLine, y)
    return ok and line:sub(1, x - 1):find("[>$#] $") ~= nil
end

local function bootingRead(mask, history, ...)
    if not isBooting then return plainRead(mask, history, ...) end
    isPrompting = type(history) == "table" and isAfterPromptText()
    while isPrompting do coroutine.yield() end
    isAsking = true
    local ok, line = pcall(plainRead, mask, history, ...)
    isAsking = false
    if not ok then error(line, 0) end
    return line
end

local function isAtPrompt()
    return isPrompting or not isAsking and term.native().getCursorBlink() and isAfterPromptText()
end

local booting = coroutine.create(boot)
local bootFilter

local function resumeBoot(...)
    local ok, result = coroutine.resume(booting, ...)
    if not ok then error(result, 0) end
    bootFilter = result
end

local function runProgram()
    local runner = registry.newestShell
    local name = host.program[1]
    if not runner.resolveProgram(name) then return host.missing(name) end
    host.started()
    host.finish((runner.execute or runner.run)(table.unpack(host.program)))
end

-- Whatever the startups run beside their shell goes on, but the keyboard is the program's.
local function keepBootRunning()
    while true do
        local event = table.pack(coroutine.yield())
        local isWanted = not KEYBOARD_EVENTS[event[1]] and (bootFilter or event[1]) == event[1]
        if isWanted and coroutine.status(booting) ~= "dead" then resumeBoot(table.unpack(event, 1, event.n)) end
    end
end

_G.read = bootingRead
runReportingFilter(function()
    resumeBoot()
    while coroutine.status(booting) ~= "dead" and not isAtPrompt() do resumeBoot(coroutine.yield(bootFilter)) end
end)
isBooting = false
if read == bootingRead then _G.read = plainRead end

if coroutine.status(booting) == "dead" then
    runReportingFilter(runProgram)
else
    term.redirect(term.native())
    term.setCursorBlink(false)
    print()
    parallel.waitForAny(function() runReportingFilter(runProgram) end, keepBootRunning)
end
while true do coroutine.yield() end
