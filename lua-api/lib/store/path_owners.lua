-- Knows which package owns each file outside `grin/packages`. Packages may share a folder, but not a file, and one
-- package's file cannot stand where another needs a folder. Letter case is ignored, because many disks ignore it.
local disk = require("util.disk")
local placedRecord = require("store.placed_record")

local pathOwners = {}

---@class PathOwners
---@field byFile table<string, LockEntry>
---@field byPath table<string, LockEntry> for each file and each folder above one

---@return PathOwners
function pathOwners.new()
    return { byFile = {}, byPath = {} }
end

---@param owners PathOwners
---@param path string a file's
---@param owner LockEntry
function pathOwners.add(owners, path, owner)
    local key = placedRecord.key(path)
    owners.byFile[key:sub(1, -2)] = owner
    for _, above in ipairs(disk.parents(key)) do
        owners.byPath[above] = owners.byPath[above] or owner
    end
end

---@param owners PathOwners
---@param path string
---@return LockEntry? owner a package that has a file at this path, above it or below it
function pathOwners.overlapping(owners, path)
    local key = placedRecord.key(path)
    local owner = owners.byPath[key:sub(1, -2)]
    for _, above in ipairs(disk.parents(key)) do
        owner = owner or owners.byFile[above]
    end
    return owner
end

return pathOwners
