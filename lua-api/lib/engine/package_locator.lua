-- Finds the folder of a package that the original's API names as `user/repo` or `user/repo/VERSION`, Grin's own
-- included. A package that is not installed gets the folder that it would have.
local apiHelpers = require("engine.api_helpers")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local packagePaths = require("store.package_paths")
local stateCache = require("engine.state_cache")

local packageLocator = {}

-- Level 1 is this module, and level 2 the function of the API.
local LEVEL_OF_API_CALLER = 3

---Grin's own package. It lies beside Grin's code, which a datapack spells in lower case.
local builtIn = { name = "Team-CC-Corp/Grin", id = "Team-CC-Corp/Grin/@GRIN_VERSION@" }
builtIn.root = require("home") .. "/packages/" .. builtIn.id
if not fs.exists(builtIn.root) then
    builtIn.root = builtIn.root:lower()
end
packageLocator.builtIn = builtIn

---@class PackageLocation
---@field user string
---@field repo string
---@field folder string? the version's: the one that was named, or else the active one
---@field id string? nil if it is not installed
---@field root string its own folder
---@field top string? the folder that `--at` named
---@field options PackageOptions
---@field layout PackageLayout?

---Call it straight from a function of the API, so that the error for a bad name points at that function's caller.
---@param package string
---@return PackageLocation
function packageLocator.locate(package)
    apiHelpers.expect("string", package)
    local user, repo, folder = package:match("^([^/]+)/([^/]+)/?([^/]*)")
    if not user or package:find("/$") then
        error("Invalid package name: " .. package, LEVEL_OF_API_CALLER)
    end
    if folder == "" then
        folder = nil
    end
    local name = user .. "/" .. repo
    local entry = packageNames.isBuiltIn(name) and builtIn or stateCache.find(name, folder)

    local location = { user = user, repo = repo, folder = folder, options = {} }
    if entry then
        location.id = entry.id
        location.folder = folder or entry.id:match("[^/]*$")
        location.root = entry.root or fs.combine(stateCache.current().packages, entry.id)
        location.options = entry.options or {}
        location.layout = entry.layout
        local at = location.options.at or (entry.layout or {}).at
        location.top = at and fs.combine(at, "")
    else
        location.root = fs.combine(stateCache.current().packages, name .. "/" .. (folder or ""))
    end
    return location
end

---As `locate`, but refuses a name with a version.
---@param name string
---@return PackageLocation
function packageLocator.locateByName(name)
    local location = packageLocator.locate(name)
    apiHelpers.assert(not name:find("/.*/"), "Invalid package name: " .. name, LEVEL_OF_API_CALLER)
    return location
end

---A package's folders of one kind. As in the original, the package's top stands without the leading slash.
---@param package string
---@param kind "bin"|"lib"|"help"
---@return string[]
function packageLocator.folders(package, kind)
    local location = packageLocator.locate(package)
    return lists.map(packagePaths.of(location.root, location.options, location.layout)[kind], function(folder)
        local top = location.top or location.root
        return folder == "/" .. top and top or folder
    end)
end

return packageLocator
