-- What Grin keeps up during one boot, whichever engine is behind it: the shell's path, completion and startups.
local imports = require("layer.imports")
local util = require("util")

local session = {}

local BUILT_IN = "Team-CC-Corp/Grin"

local firstShell
local started = {}

local function complete(...)
    return require("layer.arguments").complete(...)
end

---Brings a shell, the help path and `require` up to date with what is installed.
---@param shell table
---@return table[] packages as `grin.list` gives them
function session.refresh(shell)
    firstShell = firstShell or shell
    -- Given the list, an engine need not read the disk again.
    local packages = imports.refresh()
    grin.refreshPath(shell, packages)
    grin.refreshHelpPath(packages)
    if shell.setCompletionFunction then
        shell.setCompletionFunction(require("home") .. "/bin/grin-get", complete)
    end
    return packages
end

---Completes the engine's API. Called once a boot.
function session.begin()
    imports.install()
    for _, name in ipairs({ "install", "remove", "upgrade", "undo", "sync", "verify" }) do
        local change = grin[name]
        grin[name] = function(...)
            local result, problem = change(...)
            if not result then
                return nil, problem
            end
            session.refresh(firstShell)
            return result
        end
    end
    _G.json = grin.getPackageAPI(BUILT_IN, "json")
end

local function runStartup(package, shell)
    if not imports.execute(shell, package.startup:sub(2)) then
        printError(("The startup of %s failed. To skip all startups: set grin.startup false"):format(package.name))
    end
end

---Runs the startups that have not run in this boot, side by side, starting dependencies first. Returns when all have
---ended, or on Ctrl+T even if one of them ignores it.
---@param packages table[] from `grin.list`
---@param shell table
function session.start(packages, shell)
    local waiting, threads = {}, {}
    for _, package in ipairs(settings.get("grin.startup") ~= false and packages or {}) do
        waiting[package.id] = package
    end

    local function resume(thread, ...)
        local _, filter = coroutine.resume(thread.coroutine, ...)
        thread.filter = filter
        return coroutine.status(thread.coroutine) ~= "dead"
    end

    local function visit(id)
        local package = waiting[id]
        waiting[id] = nil
        if package then
            util.map(package.dependencies, visit)
            if package.startup and package.active and not started[package.name] then
                started[package.name] = true
                local thread = { coroutine = coroutine.create(runStartup) }
                threads[#threads + 1] = resume(thread, package, shell) and thread or nil
            end
        end
    end
    util.map(util.keys(waiting), visit)

    while threads[1] do
        local event = table.pack(os.pullEventRaw())
        local stop = event[1] == "terminate"
        threads = util.filter(threads, function(thread)
            local wanted = stop or not thread.filter or thread.filter == event[1]
            return (not wanted or resume(thread, table.unpack(event, 1, event.n))) and not stop
        end)
    end
end

return session
