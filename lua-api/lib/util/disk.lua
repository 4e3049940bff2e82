-- Reads and writes whole files on the computer's disk, always as bytes, and counts space as the game does.
local errors = require("errors")

local disk = {}

---The game counts at least this many bytes for a file, and exactly this many for a folder.
disk.MINIMUM_FILE_COST = 500

---@param path string
---@return boolean
function disk.isFile(path)
    return fs.exists(path) and not fs.isDir(path)
end

---@param path string
---@return string[] folders those above it, highest first
function disk.parents(path)
    local parents = {}
    for slash in path:gmatch("()/") do
        parents[#parents + 1] = path:sub(1, slash - 1)
    end
    return parents
end

---@param path string
---@return string unused the path itself if nothing is there, or else the first free one of `PATH-2`, `PATH-3` and so on
function disk.unusedPath(path)
    local candidate = path
    local number = 1
    while fs.exists(candidate) do
        number = number + 1
        candidate = path .. "-" .. number
    end
    return candidate
end

---@param path string
---@return string? contents nil if there is no such file
function disk.read(path)
    local file = fs.open(path, "rb")
    if not file then
        return nil
    end
    local contents = file.readAll() or ""
    file.close()
    return contents
end

---Writes a file, and the folders above it. Raises an error that names the file if it cannot.
---@param path string
---@param contents string
function disk.write(path, contents)
    local file, problem = fs.open(path, "wb")
    if file then
        problem = select(2, pcall(file.write, contents))
        file.close()
    end
    if problem then
        errors.raise(errors.IO, "Cannot write %s: %s", path, problem)
    end
end

---@param path string
---@return number bytes what is free on the drive that holds the path
function disk.freeSpace(path)
    return tonumber(fs.getFreeSpace(path)) or math.huge
end

---@param size number
---@return number bytes what the game counts for one file of that size
function disk.fileCost(size)
    return math.max(size, disk.MINIMUM_FILE_COST)
end

---The bytes that the game counts for these files and for the folders that hold them.
---@param files {path: string, size: number}[]
---@return number
function disk.cost(files)
    local total = 0
    local countedFolders = {}
    for _, file in ipairs(files) do
        total = total + disk.fileCost(file.size)
        for slash in file.path:gmatch("()/") do
            local folder = file.path:sub(1, slash --[[@as integer]])
            if not countedFolders[folder] then
                countedFolders[folder] = true
                total = total + disk.MINIMUM_FILE_COST
            end
        end
    end
    return total
end

return disk
