-- Writes a package's files into any folder, over those of the same name, as `grin.get` and the one-file `grin` do. It
-- keeps no record. If a file cannot be read, something is in the way, or they do not fit, none is written.
local disk = require("util.disk")
local diskSpace = require("store.disk_space")
local entries = require("format.entries")
local errors = require("errors")
local task = require("task")

local folderWriter = {}

-- How many more bytes the disk will hold once a file or folder of this size is at a path. Refuses what is in the way.
local function growthAt(path, isFile, size)
    local exists = fs.exists(path)
    local isOtherKind = exists and fs.isDir(path) == isFile
    if isOtherKind or (isFile and fs.isReadOnly(path)) then
        errors.raise(errors.CONFLICT, "/%s is in the way, or read-only. Move it, or choose another folder.", path)
    end
    local replaced = exists and disk.fileCost(fs.getSize(path)) or 0
    return disk.fileCost(size) - replaced
end

local function spaceNeeded(files, folder)
    local needed = 0
    local counted = {}
    local function count(path, isFile, size)
        local growth = growthAt(path, isFile, size)
        if not counted[path] then
            counted[path] = true
            needed = needed + growth
        end
    end
    for _, file in ipairs(files) do
        local path = fs.combine(folder, file.path)
        for slash in path:gmatch("()/") do
            count(path:sub(1, slash - 1), false, 0)
        end
        count(path, true, file.size)
        task.pause()
    end
    return needed
end

---@param files Entry[]
---@param folder string
---@param progress fun(text: string)
function folderWriter.write(files, folder, progress)
    local needed = spaceNeeded(files, folder)
    local free = disk.freeSpace(folder)
    if needed > free then
        diskSpace.refuse(needed, free, files)
    end
    progress("Unpacking into " .. folder)
    entries.preload(files)
    -- What is replaced goes first, so that the disk never holds more than it will at the end.
    for _, file in ipairs(files) do
        fs.delete(fs.combine(folder, file.path))
    end
    for _, file in ipairs(files) do
        disk.write(fs.combine(folder, file.path), file.read())
        task.pause()
    end
end

return folderWriter
