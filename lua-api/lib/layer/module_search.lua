-- Finds the file that a module's name means among the installed packages. A package sees itself first, then the
-- versions that it resolved to, then every active package. It loads nothing.
local disk = require("util.disk")
local lists = require("util.lists")
local packageList = require("layer.package_list")

local moduleSearch = {}

local function fileIn(folder, name)
    local stem = folder .. "/" .. name:gsub("%.", "/")
    local candidates = { stem, stem .. ".lua", stem .. "/init.lua" }
    if name == "" then
        candidates = { stem .. "/init.lua" }
    end
    for _, candidate in ipairs(candidates) do
        local path = "/" .. fs.combine(candidate, "")
        if disk.isFile(path) then
            return path
        end
    end
    return nil
end

---A module's file in one package. The name of the repository works in any letter case, and stands for the library
---folder itself where that holds no such module.
---@param package ListedPackage
---@param name string
---@return string? path
---@return string? ownName the name under which the package itself knows the module
function moduleSearch.inPackage(package, name)
    local repo = package.name:match("[^/]*$")
    local firstPart, rest = name:match("^([^./]*)(.*)")
    for _, folder in ipairs(package.lib) do
        local path = fileIn(folder, name)
        if path then
            return path, name
        elseif firstPart:lower() == repo:lower() then
            path = fileIn(folder, repo .. rest) or fileIn(folder, rest)
            if path then
                return path, repo .. rest
            end
        end
    end
    return nil
end

---@param owner ListedPackage? the package whose code asks
---@param name string
---@return ListedPackage? package
---@return string? path
---@return string? ownName
function moduleSearch.find(owner, name)
    for _, package in ipairs(lists.append(packageList.withDependencies(owner), packageList.active())) do
        local path, ownName = moduleSearch.inPackage(package, name)
        if path then
            return package, path, ownName
        end
    end
    return nil
end

---Inside a package, a bare package name means itself or the version that it depends on.
---@param owner ListedPackage?
---@param name any
---@return any id or else the name as it was
function moduleSearch.qualify(owner, name)
    for _, package in ipairs(packageList.withDependencies(owner)) do
        for _, known in ipairs(lists.append({ package.name }, package.aliases)) do
            if type(name) == "string" and known:lower() == name:lower() then
                return package.id
            end
        end
    end
    return name
end

return moduleSearch
