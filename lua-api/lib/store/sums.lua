-- The record of the files that Grin put in a package's folder, which tells them from the user's.
local hash = require("format.hash")
local task = require("task")
local util = require("util")

local sums = {}

---Every file below a folder.
---@param folder string
---@param skipped string? a name to pass over, at any depth
---@return Entry[]
function sums.files(folder, skipped)
    local files = {}
    local function visit(prefix)
        for _, name in ipairs(fs.list(folder .. "/" .. prefix)) do
            local path = folder .. "/" .. prefix .. name
            if name ~= skipped and fs.isDir(path) then
                visit(prefix .. name .. "/")
            elseif name ~= skipped then
                local function read()
                    return util.read(path) or util.fail("Cannot read /%s.", path)
                end
                files[#files + 1] = { path = prefix .. name, size = fs.getSize(path), read = read }
            end
        end
        task.pause()
    end
    if fs.isDir(folder) then
        visit("")
    end
    return files
end

---@param file Entry
---@param contents string?
---@return string sum its CRC-32 and size
function sums.of(file, contents)
    return ("%08x %d"):format(file.crc or hash.crc32(contents or file.read()), file.size)
end

---@param root string a package's folder
---@return table<string, string> sums by path, of the files that are there now
function sums.actual(root)
    local actual = {}
    for _, file in ipairs(sums.files(root)) do
        actual[file.path] = sums.of(file)
    end
    return actual
end

---@param root string
---@return table<string, string>? sums by path; nil if Grin did not install the folder
function sums.recorded(root)
    local text, recorded = util.read(root .. ".sums"), {}
    for sum, path in (text or ""):gmatch("(%x+ %d+) ([^\r\n]+)") do
        recorded[path] = sum
    end
    return text and recorded
end

---@param byPath table<string, string>
---@return string the record's text
function sums.text(byPath)
    return table.concat(util.map(util.keys(byPath), function(path)
        return byPath[path] .. " " .. path .. "\n"
    end))
end

---How a folder differs from its record.
---@param root string
---@return table<string, "same"|"changed"|"added"|"missing">? by path; nil if there is no record
function sums.edits(root)
    local recorded, edits = sums.recorded(root), {}
    for path in pairs(recorded or {}) do
        edits[path] = "missing"
    end
    for path, sum in pairs(recorded and sums.actual(root) or {}) do
        edits[path] = not recorded[path] and "added" or recorded[path] == sum and "same" or "changed"
    end
    return recorded and edits
end

return sums
