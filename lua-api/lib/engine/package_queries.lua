-- The functions of the original's API that ask about installed packages. Each goes into the `grin` table under its
-- name here, and none writes a file. Where the original returns no value at all, rather than nil, so do these.
local apiHelpers = require("engine.api_helpers")
local disk = require("util.disk")
local installed = require("store.installed")
local json = require("format.json")
local packageLocator = require("engine.package_locator")
local stateCache = require("engine.state_cache")
local strings = require("util.strings")
local tables = require("util.tables")

local packageQueries = {}

local builtIn = packageLocator.builtIn

---@param package string
---@return string user
---@return string repo
---@return string? version
function packageQueries.packageNameComponents(package)
    local location = packageLocator.locate(package)
    return location.user, location.repo, location.folder
end

---@param package string
---@return boolean
function packageQueries.isPackageInstalled(package)
    return packageLocator.locate(package).id ~= nil
end

---@param name string
---@return string?
function packageQueries.getLatestInstalledVersion(name)
    local folder = packageLocator.locateByName(name).folder
    if folder then
        return folder
    end
end

---@param package string
---@return string
function packageQueries.resolvePackageRoot(package)
    local location = packageLocator.locate(package)
    return location.top or location.root
end

---@param package string
---@param path string
---@return string
function packageQueries.getFromPackage(package, path)
    local location = packageLocator.locate(package)
    return apiHelpers.combine(location.top or location.root, path)
end

---@param package string
---@return string[]
function packageQueries.getPackagePathItems(package)
    return packageLocator.folders(package, "bin")
end

---@param package string
---@return string[]
function packageQueries.getPackageLibItems(package)
    return packageLocator.folders(package, "lib")
end

---@param package string
---@return string[]
function packageQueries.getPackageHelpItems(package)
    return packageLocator.folders(package, "help")
end

---@param package string
---@param program string
---@return string? path
function packageQueries.resolveInPackage(package, program)
    apiHelpers.expect("string", program)
    for _, folder in ipairs(packageLocator.folders(package, "bin")) do
        local path = fs.combine(folder, program)
        if fs.exists(path) then
            return path
        end
    end
end

---@param package string
---@return table?
function packageQueries.getPackageGrinJSON(package)
    local path = packageLocator.locate(package).root .. "/grin.json"
    local text = disk.read(path)
    if text then
        return (json.decode(text, "/" .. path))
    end
end

---@param path string
---@return string? id of the package that the file belongs to
function packageQueries.packageFromExecutable(path)
    apiHelpers.expect("string", path)
    path = fs.combine(path, "")
    if strings.startsWith(path, builtIn.root .. "/") then
        return builtIn.id
    end
    local home = path:find("^rom/") and require("home") or stateCache.getGrinDir()
    local packages = fs.combine(home, "packages") .. "/"
    if strings.startsWith(path, packages) then
        return path:match("^([^/]+/[^/]+/[^/]+)/.", #packages + 1)
    end
    return installed.ownerOfPlacedFile(stateCache.current(), path)
end

---@param visit fun(name: string, folder: string) gets each package's name, and the folder that holds its versions
function packageQueries.forEach(visit)
    apiHelpers.expect("function", visit)
    local state = stateCache.read()
    local folders = { [builtIn.name] = fs.getDir(builtIn.root) }
    for _, entry in ipairs(state.present.list) do
        folders[entry.name] = fs.getDir(installed.rootOf(state, entry))
    end
    for _, name in ipairs(tables.keys(folders)) do
        visit(name, folders[name])
    end
end

return packageQueries
