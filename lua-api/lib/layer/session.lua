-- Keeps a booted computer in step with what is installed, whichever engine is behind it: after every change through
-- the API, the shells' paths, the help path, completion, `require` and the services know of it.
local openShells = require("layer.open_shells")
local packageList = require("layer.package_list")
local requireHook = require("layer.require_hook")
local startups = require("layer.startups")

local session = {}

local CHANGING_FUNCTIONS = { "install", "remove", "upgrade", "reinstall", "undo", "sync", "verify" }

local firstShell

local function complete(...)
    return require("layer.completion").complete(...)
end

---Brings a shell, the help path and `require` up to date with what is installed.
---@param shell table
---@param packages ListedPackage[]? if they have just been read
---@return ListedPackage[]
function session.refresh(shell, packages)
    firstShell = firstShell or shell
    -- Given the list, an engine need not read the disk again.
    packages = packages or packageList.refresh()
    grin.refreshPath(shell, packages)
    grin.refreshHelpPath(packages)
    if shell.setCompletionFunction then
        shell.setCompletionFunction(require("home") .. "/bin/grin-get", complete)
    end
    return packages
end

---Starts and stops services to match what is installed, and what the player has chosen.
---@param replaced { id: string }[]? the packages whose files are new
function session.updateServices(replaced)
    startups.updateServices(packageList.all(), firstShell, replaced)
end

local function afterChange(replaced)
    local packages = packageList.refresh()
    for shell in pairs(openShells.list()) do
        grin.refreshPath(shell, packages)
    end
    session.refresh(firstShell, packages)
    session.updateServices(replaced)
end

local function hasInstaller(packages)
    for _, package in ipairs(packages) do
        if package.source:find("^installer:") then
            return true
        end
    end
end

---Completes the engine's API, and sets the global `json` as the original did. Call it once a boot.
function session.begin()
    requireHook.install()
    for _, name in ipairs(CHANGING_FUNCTIONS) do
        local change = grin[name]
        grin[name] = function(...)
            local result, problem = change(...)
            if not result then
                return nil, problem
            end
            local options = select((name == "undo" or name == "verify") and 1 or 2, ...)
            options = type(options) == "table" and options or {}
            if hasInstaller(result.added or options.repair and packageList.all() or {}) then
                problem = require("installer.runs").afterChange(options.shell or firstShell, result, options)
            end
            afterChange(not options.dryRun and result.added or nil)
            if problem then
                return nil, problem
            end
            return result
        end
    end
    ---@diagnostic disable-next-line: duplicate-set-field -- the editor's definitions also declare it
    function grin.runInstaller(...)
        return require("installer.runs").install(...)
    end
    for _, name in ipairs({ "startups", "setStartup" }) do
        grin[name] = function(...)
            return require("layer.startup_settings")[name](...)
        end
    end
    _G.json = grin.getPackageAPI("Team-CC-Corp/Grin", "json")
end

return session
