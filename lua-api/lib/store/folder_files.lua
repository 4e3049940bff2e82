-- Lists the files below a folder of the computer's disk, in the form that an archive's entries have. No file is opened
-- until its `read` is called.
local disk = require("util.disk")
local errors = require("errors")
local task = require("task")

local folderFiles = {}

local function entryFor(path, relativePath)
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
                    files[#files + 1] = entryFor(path, prefix .. name)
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

return folderFiles
