-- The installed packages as the layer last read them. `require` and completion use this, so that they need not ask the
-- engine every time.
local lists = require("util.lists")

local packageList = {}

---A package as `grin.list` gives it. docs/reference/lua-api.md describes the fields.
---@class ListedPackage
---@field id string
---@field name string
---@field version string
---@field path string
---@field source string
---@field aliases string[]
---@field direct boolean
---@field active boolean
---@field dependencies string[] ids
---@field lib string[]
---@field startup string?
---@field service string?
---@field layout table? what was inferred for a package that has no manifest
---@field at string? the folder of the disk that holds its files, if that is not `path`

-- An installer may replace the global with a newer Grin, which then has a layer of its own.
local api = grin
---@type ListedPackage[]
local packages = {}
local byId = {}
local isAnyPlaced = false

---Reads anew what is installed.
---@return ListedPackage[]
function packageList.refresh()
    packages = api.list() or {} --[=[@as ListedPackage[]]=]
    byId = {}
    isAnyPlaced = false
    for _, package in ipairs(packages) do
        isAnyPlaced = isAnyPlaced or package.at ~= nil
        byId[package.id] = package
    end
    return packages
end

---@return ListedPackage[] packages every version of each
function packageList.all()
    return packages
end

---@return ListedPackage[] packages the active version of each
function packageList.active()
    return lists.filter(packages, function(package)
        return package.active
    end)
end

---Finds a package, reading anew if it is not known. Grin's own package is in no list.
---@param id string?
---@return ListedPackage?
function packageList.find(id)
    if id and not byId[id] and not id:lower():find("^team%-cc%-corp/grin/") then
        packageList.refresh()
    end
    return byId[id]
end

---@param path any
---@return ListedPackage? owner the package that the file belongs to
function packageList.ownerOf(path)
    if type(path) == "string" and (isAnyPlaced or path:find("packages/", 1, true)) then
        return packageList.find(api.packageFromExecutable(path))
    end
end

---@param package ListedPackage
---@return string folder that holds its files, with a slash at each end
function packageList.topOf(package)
    return (("/" .. fs.combine(package.at or package.path, "") .. "/"):gsub("^//", "/"))
end

---@param owner ListedPackage?
---@return ListedPackage[] packages the versions that it depends on; none without an owner
function packageList.dependenciesOf(owner)
    local dependencies = {}
    for _, id in ipairs(owner and owner.dependencies or {}) do
        dependencies[#dependencies + 1] = byId[id]
    end
    return dependencies
end

---@param owner ListedPackage?
---@return ListedPackage[] packages the owner, then the versions that it depends on; none without an owner
function packageList.withDependencies(owner)
    return lists.append({ owner }, packageList.dependenciesOf(owner))
end

return packageList
