-- Entries are the files of an archive or a package. One is read only when it is asked for, so choosing among the files
-- of a large archive costs no unpacking.
local lists = require("util.lists")
local tables = require("util.tables")
local task = require("task")

local entries = {}

---@class Entry
---@field path string a folder's ends with a slash
---@field size number
---@field link boolean? whether it is a symbolic link, whose contents are the path that it leads to
---@field device boolean?
---@field crc number? its CRC-32, if the archive has it; `read` checks it
---@field read fun(): string

---@param path string
---@param contents string
---@return Entry
function entries.of(path, contents)
    local function read()
        return contents
    end
    return { path = path, size = #contents, read = read }
end

---@param contentsByPath table<string, string>
---@return Entry[] files sorted by path
function entries.ofAll(contentsByPath)
    return lists.map(tables.keys(contentsByPath), function(path)
        return entries.of(path, contentsByPath[path])
    end)
end

---@param files Entry[]
---@param path string
---@return Entry?
function entries.find(files, path)
    return lists.find(files, function(file)
        return file.path == path
    end)
end

---@param files Entry[]
---@param folder string
---@return Entry[] copies of those below the folder, with paths that start there
function entries.below(files, folder)
    local prefix = folder .. "/"
    local inside = {}
    for _, file in ipairs(files) do
        if file.path:sub(1, #prefix) == prefix then
            inside[#inside + 1] = tables.merge(file, { path = file.path:sub(#prefix + 1) })
        end
    end
    return inside
end

---A path as these files spell it, which may differ in letter case. One that exists as it was written is preferred.
---@param files Entry[]
---@param path string a clean one
---@return string? path nil if it is neither one of the files nor a folder above one
function entries.spelling(files, path)
    local found
    local wanted = path:lower() .. "/"
    for _, file in ipairs(files) do
        if (file.path .. "/"):sub(1, #wanted):lower() == wanted then
            local start = file.path:sub(1, #path)
            if start == path then
                return path
            end
            found = found or start
        end
    end
    return found
end

---Reads and checks every file now, and keeps what it read, so that no later `read` can fail.
---@param files Entry[]
function entries.preload(files)
    for _, file in ipairs(files) do
        file.read = entries.of(file.path, file.read()).read
        task.pause()
    end
end

return entries
