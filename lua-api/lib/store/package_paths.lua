-- Where an installed package's programs, libraries, help and startup are. No path that it gives leads out of the
-- package's top, whatever the manifest says. Where `--at` named that top, only the package's own files count.
local disk = require("util.disk")
local lists = require("util.lists")
local manifest = require("model.manifest")
local placedRecord = require("store.placed_record")

local packagePaths = {}

---Each path has a leading slash.
---@class PackagePaths
---@field bin string[]
---@field lib string[]
---@field help string[]
---@field startup string? for Grin to run; one that the game runs by itself is left to the game
---@field service string?
---@field at string? the folder that `--at` named

-- Packages made on Windows may name a folder in the wrong letter case.
local function findInAnyCase(root, path)
    local found = root
    for written in path:gmatch("[^/]+") do
        local names = fs.isDir(found) and fs.list(found) or {}
        local name = lists.contains(names, written) and written or lists.find(names, function(listed)
            return listed:lower() == written:lower()
        end)
        if not name then
            return nil
        end
        found = fs.combine(found, name)
    end
    return found
end

---Joins a path from a manifest to the package's folder, spelled as the disk spells it.
---@param root string
---@param path string
---@return string? path nil if it leads out of the package
function packagePaths.inside(root, path)
    local escapes = (fs.combine(path, "") .. "/"):find("^%.%./")
    if not escapes then
        local joined = fs.combine(root, path)
        return not fs.exists(joined) and findInAnyCase(root, fs.combine(path, "")) or joined
    end
end

local function absolutePaths(root, paths)
    local absolute = {}
    for _, path in ipairs(paths) do
        local joined = packagePaths.inside(root, path)
        if joined then
            absolute[#absolute + 1] = "/" .. joined
        end
    end
    return absolute
end

local function findStartup(binFolders, isOwnFile)
    for _, folder in ipairs(binFolders) do
        local startup = lists.find({ fs.combine(folder, "startup"), fs.combine(folder, "startup.lua") }, isOwnFile)
        if startup then
            return "/" .. startup
        end
    end
end

---The options come first, then the manifest, then the inferred layout, then a folder of the usual name. Programs and
---libraries that have none of these are at the package's top.
---@param root string the package's own folder
---@param options PackageOptions what it was unpacked with
---@param layout PackageLayout?
---@return PackagePaths
function packagePaths.of(root, options, layout)
    layout = layout or {}
    -- A boot does this for every package, and one listing is cheaper than asking after each name.
    local holds = {}
    local exists, names = pcall(fs.list, root)
    for _, name in ipairs(exists and names or {}) do
        holds[name] = true
    end
    local fields = holds["grin.json"] and manifest.installed(root) or {}

    ---@type table<string, any>
    local paths = { at = options.at or layout.at }
    local isOwnFile = disk.isFile
    if paths.at then
        local record = placedRecord.read(root)
        root = fs.combine(paths.at, "")
        for path in pairs(record.files) do
            holds[placedRecord.relative(record, path):match("[^/]*")] = true
        end
        function isOwnFile(path)
            return record.files[path]
        end
    end
    for _, kind in ipairs({ "bin", "lib", "help" }) do
        local named = options[kind] or fields[kind] or layout[kind]
        local usual = "/" .. fs.combine(root, kind)
        if named then
            paths[kind] = absolutePaths(root, named)
        elseif holds[kind] and fs.isDir(usual) then
            paths[kind] = { usual }
        elseif kind == "help" then
            paths[kind] = {}
        else
            paths[kind] = { "/" .. root }
        end
    end
    if fields.startup or layout.bin then
        paths.startup = absolutePaths(root, { fields.startup or layout.startup })[1]
    else
        paths.startup = findStartup(paths.bin, isOwnFile)
    end
    local startup = paths.startup or ""
    if startup == "/startup" or startup == "/startup.lua" or startup:find("^/startup/[^/]+$") then
        paths.startup = nil
    end
    paths.service = absolutePaths(root, { fields.service })[1]
    if paths.startup == paths.service then
        paths.startup = nil
    end
    return paths
end

return packagePaths
