-- The `.sums` file beside a package's folder, which records the CRC-32 and size of each file that Grin put there. It is
-- how Grin tells its own files from those that the user edited or added.
local disk = require("util.disk")
local folderFiles = require("store.folder_files")
local hash = require("format.hash")
local lists = require("util.lists")
local tables = require("util.tables")
local task = require("task")

local checksums = {}

---@alias Checksums table<string, string> by path in the package: the CRC-32 in hex, a space, and the size
---@alias FileStatus "same"|"changed"|"added"|"missing"

---@param root string a package's folder
---@return string path of its record
function checksums.pathFor(root)
    return root .. ".sums"
end

---@param file Entry
---@param contents string? the file's, if the caller has read it already
---@return string checksum
function checksums.of(file, contents)
    local crc = file.crc or hash.crc32(contents or file.read())
    return ("%08x %d"):format(crc, file.size)
end

---@param root string a package's folder
---@return Checksums actual those of the files that are there now
function checksums.compute(root)
    local actual = {}
    for _, file in ipairs(folderFiles.list(root)) do
        actual[file.path] = checksums.of(file)
    end
    return actual
end

---@param record PlacedRecord
---@return Checksums actual by path on the disk, those that its files have now; none for a missing file
function checksums.ofPlaced(record)
    local actual = {}
    for path in pairs(record.files) do
        if disk.isFile(path) then
            actual[path] = checksums.of(folderFiles.entryFor(path, path))
        end
        task.pause()
    end
    return actual
end

---@param root string a package's folder
---@return Checksums? recorded nil if Grin did not install the folder
function checksums.read(root)
    local text = disk.read(checksums.pathFor(root))
    if not text then
        return nil
    end
    local recorded = {}
    for checksum, path in text:gmatch("(%x+ %d+) ([^\r\n]+)") do
        recorded[path] = checksum
    end
    return recorded
end

---@param root string a package's folder
---@return string[] added the paths of the files that its `prepare` script made
---@return boolean hasChangedAny whether the script changed or deleted a file of the package
function checksums.readPrepared(root)
    local text = disk.read(checksums.pathFor(root)) or ""
    local added = {}
    for path in text:gmatch("\n%+\t([^\r\n]+)") do
        added[#added + 1] = path:gsub("\t", " ")
    end
    return added, ("\n" .. text):find("\n!\n") ~= nil
end

---@param root string a package's folder
---@param byPath Checksums
---@param added string[]? as `readPrepared` gives it
---@param hasChangedAny boolean? likewise
function checksums.write(root, byPath, added, hasChangedAny)
    local lines = lists.map(tables.keys(byPath), function(path)
        return byPath[path] .. " " .. path .. "\n"
    end)
    -- These lines have no space, so a reader that does not know them passes over them.
    for _, path in ipairs(added or {}) do
        lines[#lines + 1] = "+\t" .. path:gsub(" ", "\t") .. "\n"
    end
    lines[#lines + 1] = hasChangedAny and "!\n" or nil
    disk.write(checksums.pathFor(root), table.concat(lines))
end

---@param files Entry[]?
---@return number bytes the length that the record of these files will have, found without reading them
function checksums.recordSize(files)
    local size = 0
    for _, file in ipairs(files or {}) do
        size = size + #("%08x %d %s\n"):format(0, file.size, file.path)
    end
    return size
end

---How each file of a folder compares with the record.
---@param root string a package's folder
---@return table<string, FileStatus>? byPath nil if there is no record
function checksums.compare(root)
    local recorded = checksums.read(root)
    if not recorded then
        return nil
    end
    local statuses = {}
    for path in pairs(recorded) do
        statuses[path] = "missing"
    end
    for path, checksum in pairs(checksums.compute(root)) do
        if not recorded[path] then
            statuses[path] = "added"
        elseif recorded[path] == checksum then
            statuses[path] = "same"
        else
            statuses[path] = "changed"
        end
    end
    return statuses
end

return checksums
