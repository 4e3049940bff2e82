-- Checks Grin's own files against the checksums that the build recorded, and mends those that begin a boot from their
-- spare copies. There is no room on a computer for a copy of the rest, so only Grin's installer can mend those.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local folderFiles = require("store.folder_files")
local strings = require("util.strings")

local ownFiles = {}

local RECORD = "grin/lib/sums"

---@return string[] paths of those that are missing or changed; none where Grin runs from a datapack
function ownFiles.faults()
    if require("home") ~= "grin" then
        return {}
    end
    local faults = {}
    local recorded = disk.read(RECORD) or ""
    for checksum, path in recorded:gmatch("(%x+ %d+) ([^\n]+)") do
        -- There can be no folder called `startup` beside a file of that name.
        local isExcused = path:find("^startup/") and disk.isFile("startup")
        if not isExcused and not (disk.isFile(path) and checksums.of(folderFiles.entryFor(path, path)) == checksum) then
            table.insert(faults, path)
        end
    end
    if not recorded:find("%x+ %d+ ") then
        table.insert(faults, RECORD)
    end
    return faults
end

---Writes the spare copies over the faulty files that have one, and then raises an error if any others are left.
---@param faults string[]
---@param isDryRun boolean?
function ownFiles.repair(faults, isDryRun)
    local isReadable, spareFiles = pcall(require, "spare_files")
    local left = {}
    for _, path in ipairs(faults) do
        if not (isReadable and spareFiles[path]) or fs.isDir(path) then
            table.insert(left, "/" .. path)
        elseif not isDryRun then
            disk.write(path, spareFiles[path])
        end
    end
    if #left > 0 then
        errors.raise(errors.IO, "Grin cannot mend %s by itself. Run its installer again; your packages stay.",
            strings.summarise(left))
    end
end

return ownFiles
