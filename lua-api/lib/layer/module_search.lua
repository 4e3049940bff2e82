-- Finds the file that a module's name means among the installed packages. A package sees itself first, then the
-- versions that it resolved to, then every active package. It loads nothing.
local disk = require("util.disk")
local lists = require("util.lists")
local packageList = require("layer.package_list")
local packageNames = require("model.package_names")
local strings = require("util.strings")

local moduleSearch = {}

---A submodule's folder in a package stands for the top of the dependency that holds it.
---@param package ListedPackage
---@param path string clean, with a leading slash
---@return string path where the file is
function moduleSearch.throughSubmodules(package, path)
    for folder, name in pairs(package.layout and package.layout.submodules or {}) do
        local prefix = packageList.topOf(package) .. folder .. "/"
        local isInside = strings.startsWith(path .. "/", prefix)
        local submodule = isInside and packageList.find(moduleSearch.qualify(package, name):match(".*/.*/.*"))
        if isInside and packageNames.isBuiltIn(name) then
            -- Grin is never installed as a dependency. The running one has the same libraries.
            return "/" .. fs.combine(grin.resolvePackageRoot(name), path:sub(#prefix))
        elseif submodule then
            local inside = fs.combine(packageList.topOf(submodule), path:sub(#prefix))
            return moduleSearch.throughSubmodules(submodule, "/" .. inside)
        end
    end
    return path
end

---A folder that `--at` named may hold the player's files too, and those are nobody's library.
---@param package ListedPackage
---@param path string
---@return boolean
function moduleSearch.isLibraryFile(package, path)
    return disk.isFile(path) and (not package.at or packageList.ownerOf(path) ~= nil)
end

local function fileIn(package, folder, name)
    local stem = folder .. "/" .. name:gsub("%.", "/")
    local candidates = { stem, stem .. ".lua", stem .. "/init.lua" }
    if name == "" then
        candidates = { stem .. "/init.lua" }
    end
    for _, candidate in ipairs(candidates) do
        local path = moduleSearch.throughSubmodules(package, "/" .. fs.combine(candidate, ""))
        if moduleSearch.isLibraryFile(package, path) then
            return path
        end
    end
    return nil
end

---Whether a file is one that only its package and that package's dependents may load by its bare name.
---@param package ListedPackage
---@param path string with a leading slash
---@param asker ListedPackage?
---@return boolean
function moduleSearch.isHidden(package, path, asker)
    return lists.any(package.layout and package.layout.private or {}, function(private)
        return strings.startsWith(path .. "/", packageList.topOf(package) .. private .. "/")
    end) and not (asker and (asker.id == package.id or lists.contains(asker.dependencies, package.id)))
end

---@param package ListedPackage
---@param firstPart string
---@return string? name the repository's, or another that the layout gives, if that is the part in any letter case
function moduleSearch.packageNameIn(package, firstPart)
    local names = lists.append({ package.name:match("[^/]*$") }, package.layout and package.layout.names)
    return lists.find(names, function(name)
        return name:lower() == firstPart:lower()
    end)
end

---A module's file in one package. The name of the repository stands for the library folder itself where that holds no
---such module.
---@param package ListedPackage
---@param name string
---@param asker ListedPackage? the package whose code asks
---@return string? path
---@return string? ownName the name under which the package itself knows the module
function moduleSearch.inPackage(package, name, asker)
    local firstPart, rest = name:match("^[./]?([^./]*)(.*)")
    local packageName = moduleSearch.packageNameIn(package, firstPart)
    for _, folder in ipairs(package.lib) do
        local path = fileIn(package, folder, name)
        if path and not moduleSearch.isHidden(package, path, asker) then
            return path, name
        elseif packageName then
            path = fileIn(package, folder, packageName .. rest) or fileIn(package, folder, rest)
            if path then
                return path, packageName .. rest
            end
        end
    end
    return nil
end

---@param owner ListedPackage? the package whose code asks
---@return ListedPackage[] packages those that it sees, in the order in which they are searched
function moduleSearch.visibleTo(owner)
    return lists.append(packageList.withDependencies(owner), packageList.active())
end

local function findIn(packages, name, owner)
    for _, package in ipairs(packages) do
        local path, ownName = moduleSearch.inPackage(package, name, owner)
        if path then
            return package, path, ownName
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
    local package, path, ownName = findIn(moduleSearch.visibleTo(owner), name, owner)
    if package or not owner or #owner.dependencies == 0 then
        return package, path, ownName
    end
    -- The code may expect an installer to have put a dependency in a folder such as `lib`.
    local libraryPath = require("infer.file_names").belowModuleFolder((name:gsub("%.", "/")))
    return findIn(packageList.dependenciesOf(owner), (libraryPath:gsub("/", ".")), owner)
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
