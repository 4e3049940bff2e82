-- The last file that the ROM runs at boot. For a job that is one program, it takes the rest of the boot over.

local host = debug.getregistry().console
debug.getregistry().console = nil

-- Calls a function, and tells the host which event it waits for; the ROM hides that behind parallel.
local function watch(fn, ...)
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
        local plainRun, running = shell.run, nil
        function shell.run(...) -- luacheck: ignore 122
            if running and coroutine.status(running) ~= "dead" then return plainRun(...) end
            return watch(function(...)
                running = coroutine.running()
                return plainRun(...)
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

watch(function()
    if host.startup and settings.get("shell.allow_startup") then runStartup() end
    local name = host.program[1]
    if not shell.resolveProgram(name) then return host.missing(name) end
    host.started()
    host.finish((shell.execute or shell.run)(table.unpack(host.program)))
end)
while true do coroutine.yield() end
