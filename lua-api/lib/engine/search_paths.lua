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

local function refreshed(path, kind, packages)
    local ownFolder = "/" .. require("home") .. "/" .. kind
    local packagesFolder = "/" .. fs.combine(stateCache.getGrinDir(), "packages") .. "/"
    local folders = lists.filter(strings.findAll(path, "[^:]+"), function(folder)
        local absolute = ("/" .. folder):gsub("^//", "/")
        local isPackages = strings.startsWith(absolute, packagesFolder) or folder:find("^/rom/grin/packages/")
        return not isPackages and folder ~= ownFolder
    end)

    table.insert(folders, ownFolder)
    if kind == "bin" then
        table.insert(folders, "/" .. packageLocator.builtIn.root .. "/bin")
    end
    for _, package in ipairs(packages or _G.grin.list() or {}) do
        if package.active then
            lists.append(folders, package[kind])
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
