-- Keeps a booted computer in step with what is installed, whichever engine is behind it: after every change through
-- the API, the shell's path, the help path, completion and `require` know of it.
local packageList = require("layer.package_list")
local requireHook = require("layer.require_hook")

local session = {}

local CHANGING_FUNCTIONS = { "install", "remove", "upgrade", "undo", "sync", "verify" }

local firstShell

local function complete(...)
    return require("layer.completion").complete(...)
end

---Brings a shell, the help path and `require` up to date with what is installed.
---@param shell table
---@return ListedPackage[]
function session.refresh(shell)
    firstShell = firstShell or shell
    -- Given the list, an engine need not read the disk again.
    local packages = packageList.refresh()
    grin.refreshPath(shell, packages)
    grin.refreshHelpPath(packages)
    if shell.setCompletionFunction then
        shell.setCompletionFunction(require("home") .. "/bin/grin-get", complete)
    end
    return packages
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
            session.refresh(firstShell)
            return result
        end
    end
    _G.json = grin.getPackageAPI("Team-CC-Corp/Grin", "json")
end

return session
