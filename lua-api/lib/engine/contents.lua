-- A download's contents: checked against its hash, turned into files, and, for `grin.get`, written into a folder.
local archive = require("format.archive")
local hash = require("format.hash")
local task = require("task")
local util = require("util")

local contents = {}

---Refuses a hash that differs from one of those expected.
---@param actual string
---@return string actual
function contents.checkHash(actual, ...)
    for _, expected in pairs({ ... }) do
        if expected ~= actual then
            util.fail("it does not have the SHA-256 hash that it should.\nexpected %s\ngot %s\n%s",
                expected, actual, "It was changed or damaged.")
        end
    end
    return actual
end

---@param path string
---@param data string
---@return Entry
function contents.entry(path, data)
    local function read()
        return data
    end
    return { path = path, size = #data, read = read }
end

---@param data string
---@param download table
---@param pinned string? a hash that the user gave
---@param path string? where it is, if it has no address
---@return Entry[] entries
---@return string? sha256 nil where the hash is that of the files
function contents.open(data, download, pinned, path)
    local kind, name = download.kind, download.file or (download.url or path):match("([^/?]*)[^/]*$")
    archive.format(data, name)
    data = kind == "text" and data:gsub("\r\n", "\n") or data
    local sha256 = kind ~= "source" and contents.checkHash(hash.sha256(data), download.sha256, pinned) or nil
    return download.file and { contents.entry(name, data) } or archive.read(data, name, not sha256), sha256
end

---Reads and checks every file now, and keeps what it read.
---@param files Entry[]
function contents.load(files)
    for _, file in ipairs(files) do
        file.read = contents.entry(file.path, file.read()).read
        task.pause()
    end
end

---@return number bytes free on the drive of a path
function contents.free(path)
    return tonumber(fs.getFreeSpace(path)) or math.huge
end

---The error for what does not fit, with what would make it smaller.
---@param needed number
---@param free number
---@param files Entry[]? those of the largest package
---@param advice string?
function contents.noSpace(needed, free, files, advice)
    local costs, lines = {}, {}
    for _, file in ipairs(files or {}) do
        local part = file.path:match("^[^/]*/?")
        costs[part] = (costs[part] or 0) + math.max(file.size, 500)
    end
    local parts = util.keys(costs)
    table.sort(parts, function(a, b)
        return costs[a] > costs[b]
    end)
    for index = 1, math.min(#parts, 5) do
        lines[index] = ("  %s  %s\n"):format(parts[index], util.commas(costs[parts[index]]))
    end
    util.fail("Not enough space: this needs %s bytes, and the disk has %s free. Nothing was changed.\n%s",
        util.commas(needed), util.commas(free), advice or (files and "Its largest parts:\n" .. table.concat(lines)
            .. "Take only what you need with --include FOLDER/**, or remove something." or "Delete something."))
end

---Writes files into a folder, over those of the same name. If one cannot be read or they do not fit, none is written.
---@param job Job
---@param files Entry[]
---@param folder string
function contents.write(job, files, folder)
    local needed, counted = 0, {}
    for _, file in ipairs(files) do
        local path = fs.combine(folder, file.path)
        for stop in (path .. "/"):gmatch("()/") do
            local part, isFile = path:sub(1, stop - 1), stop > #path
            local exists = fs.exists(part)
            if exists and fs.isDir(part) == isFile or isFile and fs.isReadOnly(part) then
                util.fail("/%s is in the way, or read-only. Move it, or choose another folder.", part)
            end
            needed = needed + (counted[part] and 0 or math.max(isFile and file.size or 0, 500)
                - (exists and math.max(fs.getSize(part), 500) or 0))
            counted[part] = true
        end
        task.pause()
    end
    if needed > contents.free(folder) then
        contents.noSpace(needed, contents.free(folder), files)
    end
    job.progress("Unpacking into " .. folder)
    contents.load(files)
    -- What is replaced goes first, so that the disk never holds more than it will at the end.
    for _, file in ipairs(files) do
        fs.delete(fs.combine(folder, file.path))
    end
    for _, file in ipairs(files) do
        util.write(fs.combine(folder, file.path), file.read())
        task.pause()
    end
end

return contents
