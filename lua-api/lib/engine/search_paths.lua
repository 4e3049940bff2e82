-- Keeps the folders of the active packages on the shell's path and on the help path. The folders that Grin did not put
-- there stay, in their order, and come first.
local apiHelpers = require("engine.api_helpers")
local lists = require("util.lists")
local packageLocator = require("engine.package_locator")
local stateCache = require("engine.state_cache")
local strings = require("util.strings")

local searchPaths = {}

---The shell whose path was last refreshed. Hooks run in it, and programs are looked up in it.
---@type table?
searchPaths.shell = nil

-- The folders that Grin added, which for a package with `--at` may be anywhere.
local wasAdded = {}

local function refreshed(path, kind, packages)
    local ownFolder = "/" .. require("home") .. "/" .. kind
    local packagesFolder = "/" .. fs.combine(stateCache.getGrinDir(), "packages") .. "/"
    local folders = lists.filter(strings.findAll(path, "[^:]+"), function(folder)
        local absolute = ("/" .. folder):gsub("^//", "/")
        local isPackages = strings.startsWith(absolute, packagesFolder) or folder:find("^/rom/grin/packages/")
        return not isPackages and folder ~= ownFolder and not wasAdded[folder]
    end)

    table.insert(folders, ownFolder)
    if kind == "bin" then
        table.insert(folders, "/" .. packageLocator.builtIn.root .. "/bin")
    end
    for _, package in ipairs(packages or _G.grin.list() or {}) do
        for _, folder in ipairs(package.active and package[kind] or {}) do
            if package.at and not lists.contains(folders, folder) then
                wasAdded[folder] = true
            end
            -- The top of the disk holds the player's own files too, so it stays off the path.
            if folder ~= "/" then
                table.insert(folders, folder)
            end
        end
    end
    return table.concat(lists.unique(folders), ":")
end

---@param shell table
---@param packages table[]? from `grin.list`, which is called if they are not given
function searchPaths.refreshPath(shell, packages)
    apiHelpers.expect("table", shell)
    searchPaths.shell = shell
    shell.setPath(refreshed(shell.path(), "bin", packages))
end

---@param packages table[]? from `grin.list`, which is called if they are not given
function searchPaths.refreshHelpPath(packages)
    help.setPath(refreshed(help.path(), "help", packages))
end

return searchPaths
