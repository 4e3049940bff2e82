-- A download's contents: checked against its hash, and turned into files.
--
-- Old installers run against newer Grins, and load this module by name to call `checkHash`.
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

return contents
