-- What one package did to the disk outside `grin/packages`: the files that it wrote, the folders that it made, and the
-- user's files that it displaced. It is all that a removal needs, so it still works when the lock is lost.
--
-- Every path is a clean path from the top of the disk. Any program can edit the record, so reading it drops each line
-- whose path is not one that a package may own. docs/reference/formats.md describes the file.
local disk = require("util.disk")
local strings = require("util.strings")
local tables = require("util.tables")

local placedRecord = {}

---A record that is written anew has this name until the old one is gone, and counts only from then.
placedRecord.NEXT_FILE = "record.new"
---The game's settings. Every program writes them, so an installer that did so does not answer for later changes.
placedRecord.SETTINGS = ".settings"

---@class PlacedRecord
---@field folder string where the record is stored, with each displaced file or folder under its number
---@field at string? the folder that `--at` named
---@field files Checksums by path on the disk
---@field folders table<string, true> those that go with the package if they are empty by then
---@field displaced table<integer, string> by number, the path that it returns to

---@param root string a package's own folder
---@return PlacedRecord record with nothing in it
function placedRecord.new(root)
    return { folder = root:gsub("[^/]*$", ".placed-%0", 1), files = {}, folders = {}, displaced = {} }
end

---@param path string
---@return string key one spelling, ending in a slash, for all the paths that are the same file on Windows or macOS
function placedRecord.key(path)
    return ((path:lower() .. "/"):gsub("[. ]+/", "/"))
end

local function isInsideDisk(path)
    return fs.combine(path, "") == path and not (path .. "/"):find("^%.%./") and not path:find("[*?]")
end

---Whether a package may own a path. It must be clean, and belong neither to the ROM nor to Grin.
---@param root string the package's own folder
---@param path string
---@return boolean
function placedRecord.mayOwn(root, path)
    local key = placedRecord.key(path)
    local home = placedRecord.key(fs.combine(root, "../../../.."))
    for _, reserved in ipairs({ "rom/", "grin/", home, "startup/00-grin.lua/" }) do
        if strings.startsWith(key, reserved) then
            return false
        end
    end
    return path ~= "" and isInsideDisk(path) and not strings.startsWith(home, key)
end

---@param root string a package's own folder
---@return PlacedRecord record with nothing in it if the package has none
function placedRecord.read(root)
    local record = placedRecord.new(root)
    local text = disk.read(record.folder .. "/record") or disk.read(record.folder .. "/" .. placedRecord.NEXT_FILE)
        or ""
    for verb, detail, path in text:gmatch("(%l+) ([%x ]*)/([^\r\n]*)") do
        if verb == "at" and isInsideDisk(path) then
            record.at = path
        elseif placedRecord.mayOwn(root, path) then
            if verb == "folder" then
                record.folders[path] = true
            elseif verb == "file" then
                record.files[path] = detail:match("^(%x+ %d+) $")
            elseif verb == "displaced" and detail:find("^%d+ $") then
                record.displaced[tonumber(detail)] = path
            end
        end
    end
    return record
end

---@param record PlacedRecord
---@return string path of its file
---@return string text
function placedRecord.encode(record)
    local lines = { record.at and "at /" .. record.at .. "\n" }
    for _, path in ipairs(tables.keys(record.folders)) do
        table.insert(lines, "folder /" .. path .. "\n")
    end
    for _, path in ipairs(tables.keys(record.files)) do
        table.insert(lines, ("file %s /%s\n"):format(record.files[path], path))
    end
    for _, number in ipairs(tables.keys(record.displaced)) do
        table.insert(lines, ("displaced %d /%s\n"):format(number, record.displaced[number]))
    end
    return record.folder .. "/record", table.concat(lines)
end

---@param record PlacedRecord
---@param path string on the disk
---@return boolean whether changes to this file of the package are no concern of Grin's
function placedRecord.isShared(record, path)
    return path == placedRecord.SETTINGS and not record.at
end

---@param record PlacedRecord
---@param path string on the disk
---@return string name the path from the package's top
function placedRecord.relative(record, path)
    local prefix = (record.at or "") .. "/"
    return strings.startsWith(path, prefix) and path:sub(#prefix + 1) or path
end

return placedRecord
