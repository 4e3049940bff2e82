-- Finds the installed library that `os.loadAPI("name")` means, when the disk has no such file. A package's code sees
-- its own libraries first, then those of the versions that it resolved to. A path with folders in it means a library
-- only if it names the package, as "Gui/button.lua" does, so a mistyped path of the player's finds nothing.
local disk = require("util.disk")
local lists = require("util.lists")
local moduleSearch = require("layer.module_search")
local packageList = require("layer.package_list")

local apiSearch = {}

-- The package whose file is the nearest on the stack, unless one of the player's is nearer.
local function callingPackage()
    for level = 1, math.huge do
        local frame = debug.getinfo(level, "S")
        local path = frame and frame.source:match("^@(.*)")
        if not frame or path and disk.isFile(path) and not path:find("^/?rom/[am]") then
            return packageList.ownerOf(path)
        end
    end
end

local function fileIn(package, folders, name, asker)
    for _, folder in ipairs(folders) do
        -- Installers of older libraries drop ".lua" from a file's name, and those of newer ones add it.
        for _, file in ipairs({ name, name .. ".lua", name:match("(.+)%.lua$") }) do
            local path = "/" .. fs.combine(folder, file)
            if moduleSearch.isLibraryFile(package, path) and not moduleSearch.isHidden(package, path, asker) then
                return path
            end
        end
    end
end

-- In a collection, an API lies beside the programs that use it.
local function fileBesidePrograms(package, name, asker)
    local layout = package.layout or {}
    local top = packageList.topOf(package)
    local path = layout.programs and fileIn(package, lists.map(layout.bin or {}, function(folder)
        return top .. folder
    end), name, asker)
    return path and not lists.contains(layout.programs, path:sub(#top + 1)) and path
end

-- A path leads into a package if one of its folders, or the file itself, has the package's name.
local function fileThroughName(package, path)
    for start, part, rest in path:gmatch("()([^/]+)/?()") do
        if moduleSearch.packageNameIn(package, (part:gsub("%.lua$", ""))) then
            local folders = lists.append({ packageList.topOf(package) }, package.lib)
            return fileIn(package, folders, path:sub(start), package)
                or fileIn(package, folders, path:sub(rest), package)
        end
    end
end

---@param name string as it was given to `os.loadAPI`
---@return string? path nil also if the player has that file with ".lua" added
function apiSearch.find(name)
    local path = fs.combine(name, "")
    if fs.exists(path .. ".lua") or path:find("^%.%.") then
        return nil
    end
    packageList.refresh()
    local asker = callingPackage()
    for _, package in ipairs(moduleSearch.visibleTo(asker)) do
        -- A package's code may expect an installer to have put its dependency in any folder.
        local isAnyFolder = not path:find("/") or (asker and lists.contains(asker.dependencies, package.id))
        local file = fs.getName(path)
        local found = isAnyFolder
            and (fileIn(package, package.lib, file, asker) or fileBesidePrograms(package, file, asker))
            or fileThroughName(package, path)
        if found then
            return found
        end
    end
end

return apiSearch
