-- Loads a package's library with `os.loadAPI`, for the original's `getPackageAPI`. Each library is loaded once, until
-- its package is replaced or removed.
local apiHelpers = require("engine.api_helpers")
local disk = require("util.disk")
local lists = require("util.lists")
local packageLocator = require("engine.package_locator")
local strings = require("util.strings")

local libraryLoader = {}

local loadedByPath = {}

local function withoutExtension(file)
    return (file:gsub("%.lua$", ""))
end

-- Real packages ask for "readLine" and ship "readline.lua", which worked on their authors' disks.
local function findIgnoringCase(folder, name)
    for _, file in ipairs(fs.isDir(folder) and fs.list(folder) or {}) do
        local path = fs.combine(folder, file)
        if withoutExtension(file:lower()) == name:lower() and disk.isFile(path) then
            return path
        end
    end
end

local function findLibrary(folders, name)
    for _, folder in ipairs(folders) do
        local exactPaths = { fs.combine(folder, name .. ".lua"), fs.combine(folder, name) }
        local path = lists.find(exactPaths, disk.isFile) or findIgnoringCase(folder, name)
        if path then
            return path
        end
    end
end

---As in the original, this gives no value if there is no such library, nil if its name was given with `.lua`, and
---false if it fails to load.
---@param package string
---@param name string
---@return table|false|nil
function libraryLoader.getPackageAPI(package, name)
    apiHelpers.expect("string", name)
    local path = findLibrary(packageLocator.folders(package, "lib"), name)
    if not path then
        return
    elseif name:find("%.lua$") then
        return nil
    end
    if not loadedByPath[path] then
        local ok, result = pcall(os.loadAPI, path)
        if not ok then
            printError(result)
        elseif result then
            loadedByPath[path] = _G[withoutExtension(fs.getName(path))]
        end
    end
    return loadedByPath[path] or false
end

---Drops the loaded libraries of a package whose files have changed.
---@param root string the package's folder
function libraryLoader.unload(root)
    for path in pairs(loadedByPath) do
        if strings.startsWith(path, root .. "/") then
            loadedByPath[path] = nil
        end
    end
end

return libraryLoader
