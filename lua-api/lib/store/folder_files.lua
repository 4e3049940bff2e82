-- Lists the files below a folder of the computer's disk, in the form that an archive's entries have. No file is opened
-- until its `read` is called.
local disk = require("util.disk")
local errors = require("errors")
local task = require("task")

local folderFiles = {}

---@param path string a file of the disk
---@param relativePath string
---@return Entry
function folderFiles.entryFor(path, relativePath)
    local function read()
        return disk.read(path) or errors.raise(errors.IO, "Cannot read /%s.", path)
    end
    return { path = relativePath, size = fs.getSize(path), read = read }
end

---@param folder string
---@param skippedName string? a file or folder name to pass over, at any depth
---@return Entry[] files none if there is no such folder
function folderFiles.list(folder, skippedName)
    local files = {}
    local function visit(prefix)
        for _, name in ipairs(fs.list(folder .. "/" .. prefix)) do
            if name ~= skippedName then
                local path = folder .. "/" .. prefix .. name
                if fs.isDir(path) then
                    visit(prefix .. name .. "/")
                else
                    files[#files + 1] = folderFiles.entryFor(path, prefix .. name)
                end
            end
        end
        task.pause()
    end
    if fs.isDir(folder) then
        visit("")
    end
    return files
end

---@param path string a file or folder, which must exist
---@return number bytes what the game counts for it and all that it holds
function folderFiles.cost(path)
    return disk.fileCost(fs.getSize(path)) + disk.cost(folderFiles.list(path))
end

return folderFiles
