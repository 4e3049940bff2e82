-- Finds the installed library that `os.loadAPI("name")` means, when the disk has no such file. A package's code sees
-- its own libraries first, then those of the versions that it resolved to.
local disk = require("util.disk")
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

local function search(name, asker)
    for _, package in ipairs(moduleSearch.visibleTo(asker)) do
        for _, folder in ipairs(package.lib) do
            for _, file in ipairs({ name, name .. ".lua" }) do
                local path = "/" .. fs.combine(folder, file)
                if moduleSearch.isLibraryFile(package, path) and not moduleSearch.isHidden(package, path, asker) then
                    return path
                end
            end
        end
    end
end

---@param name string as it was given to `os.loadAPI`
---@return string? path nil also if the name has a folder in it, or if the player has that file with ".lua" added
function apiSearch.find(name)
    if name:find("[/\\]") or fs.exists(name .. ".lua") then
        return nil
    end
    packageList.refresh()
    return search(name, callingPackage())
end

return apiSearch
