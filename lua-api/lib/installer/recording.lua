-- Changes the disk for an installer, and keeps the record of its package's placed files ahead of every change. Whenever
-- the computer stops, the record is enough to take the installer's work back. A file that is in the way is stored
-- beside the record first, and if that fails the change is not made.
--
-- Every path is clean, and one that a package may own. The `fs` in this module is never the installer's.
local checksums = require("store.checksums")
local disk = require("util.disk")
local entries = require("format.entries")
local errors = require("errors")
local hash = require("format.hash")
local pathOwners = require("store.path_owners")
local placedRecord = require("store.placed_record")

local recording = {}

-- No file has this checksum, and no true one is longer, so the record never needs more room for having it replaced.
local UNKNOWN_CHECKSUM = "00000000 000000000"
-- A program that rewrites one file for ever must not fill the disk with lines about it.
local MOST_OUTDATED_LINES = 200

---@class Recording
---@field record PlacedRecord
---@field others PathOwners the placed files of the other packages
---@field holdsOwn table<string, true> the folders in which the installer has made something
---@field unsummed table<string, true> the files whose checksums are out of date
---@field outdatedLines number
---@field log table? the record's file, open for appending
---@field failure string? why the installer has to stop

---@param root string the package's own folder
---@param others PathOwners
---@return Recording
function recording.new(root, others)
    return { record = placedRecord.new(root), others = others, holdsOwn = {}, unsummed = {}, outdatedLines = 0 }
end

-- The Java core has a faster one than Lua can be.
local function crc32(contents)
    return (rawget(grin, "_crc32") or hash.crc32)(contents)
end

local function fail(self, ...)
    self.failure = self.failure or string.format(...)
    errors.rethrow(self.failure)
end

local function append(self, line)
    self.log = self.log or assert(fs.open(self.record.folder .. "/record", "ab"))
    self.log.write(line)
    self.log.flush()
end

local function writeAhead(self, head, path)
    if self.failure then
        fail(self)
    end
    local ok, problem = pcall(append, self, head .. " /" .. path .. "\n")
    if not ok then
        fail(self, "/%s cannot be recorded: %s", path, problem)
    end
end

---Writes the record anew, with one line for each path.
---@param self Recording
function recording.compact(self)
    if self.log then
        self.log.close()
        self.log = nil
    end
    local path, text = placedRecord.encode(self.record)
    local nextPath = self.record.folder .. "/" .. placedRecord.NEXT_FILE
    if fs.exists(path) and pcall(disk.write, nextPath, text) then
        fs.delete(path)
        fs.move(nextPath, path)
    elseif fs.exists(path) then
        -- A full disk has no room for both, but the new record is never longer than the old.
        fs.delete(nextPath)
        pcall(disk.write, path, text)
    end
    self.outdatedLines = 0
end

---Stores a file or folder that was there before the installer, so that it comes back on removal.
---@param self Recording
---@param path string
---@param transfer function `fs.move`, or `fs.copy` to leave it in place
function recording.displace(self, path, transfer)
    local owner = pathOwners.overlapping(self.others, path)
    if owner then
        fail(self, "/%s belongs to %s. Remove that first.", path, owner.name)
    end
    local number = #self.record.displaced + 1
    local storedAt = self.record.folder .. "/" .. number
    writeAhead(self, "displaced " .. number, path)
    local ok, problem = pcall(transfer, path, storedAt)
    if not ok then
        fs.delete(storedAt)
        fail(self, "/%s cannot be saved: %s", path, problem)
    end
    self.record.displaced[number] = path
end

---Records the folders of a path that are still to be made, the path itself included.
---@param self Recording
---@param path string
function recording.claimFolders(self, path)
    for _, folder in ipairs(disk.parents(path .. "/")) do
        if folder ~= "" and not self.holdsOwn[folder] and not fs.exists(folder) then
            writeAhead(self, "folder", folder)
            self.record.folders[folder] = true
        end
        self.holdsOwn[folder] = true
    end
end

---Records a file that is about to be written.
---@param self Recording
---@param path string
---@param keepsContents boolean? whether the write starts from what is in the file
---@param checksum string? the one that it is about to have, if that is known
function recording.claimFile(self, path, keepsContents, checksum)
    if not self.record.files[path] then
        local owner = next(self.others.byFile) and pathOwners.overlapping(self.others, path)
        if owner and path == placedRecord.SETTINGS then
            -- Every program saves its settings there, so this is an edit like any other.
            return
        elseif owner or fs.exists(path) then
            recording.displace(self, path, keepsContents and fs.copy or fs.move)
        end
        recording.claimFolders(self, fs.getDir(path))
        writeAhead(self, "file " .. (checksum or UNKNOWN_CHECKSUM), path)
        self.record.files[path] = checksum or UNKNOWN_CHECKSUM
    end
    self.unsummed[path] = true
end

---Takes a file or folder of the installer's own out of the record, once it is gone from the disk.
---@param self Recording
---@param path string
function recording.forget(self, path)
    self.record.files[path] = nil
    self.record.folders[path] = nil
    self.outdatedLines = self.outdatedLines + 1
end

---Moves a file of the installer's own. Many download to a folder and then move each file, so its checksum goes with it.
---@param self Recording
---@param from string
---@param to string
---@param mayChange boolean whether the file may still be open for writing
function recording.move(self, from, to, mayChange)
    local checksum = not (mayChange or self.unsummed[from]) and self.record.files[from] or nil
    recording.claimFile(self, to, false, checksum)
    fs.move(from, to)
    self.unsummed[to] = not checksum or self.record.files[to] ~= checksum or nil
    recording.forget(self, from)
end

---Deletes a file or folder. What the installer did not make is stored instead.
---@param self Recording
---@param path string
function recording.delete(self, path)
    if self.holdsOwn[path] and fs.isDir(path) then
        for _, name in ipairs(fs.list(path)) do
            recording.delete(self, path .. "/" .. name)
        end
    end
    self.holdsOwn[path] = nil
    if self.record.files[path] or self.record.folders[path] then
        fs.delete(path)
        recording.forget(self, path)
    elseif fs.exists(path) then
        recording.displace(self, path, fs.move)
    end
end

---Brings the checksums in the record up to date. It never raises, since a stale checksum loses nothing.
---@param self Recording
function recording.settle(self)
    local files = self.record.files
    local newLines = {}
    for path in pairs(self.unsummed) do
        local contents = files[path] and disk.read(path)
        if contents then
            local file = entries.of(path, contents)
            file.crc = crc32(contents)
            files[path] = checksums.of(file)
            newLines[#newLines + 1] = ("file %s /%s\n"):format(files[path], path)
        elseif files[path] and not disk.isFile(path) then
            files[path] = nil
        end
        -- A file cannot be read while too many others are open, and is then tried again.
        self.unsummed[path] = files[path] and not contents or nil
    end
    if #newLines > 0 and pcall(append, self, table.concat(newLines)) then
        self.outdatedLines = self.outdatedLines + #newLines
    end
    if self.outdatedLines > MOST_OUTDATED_LINES then
        recording.compact(self)
    end
end

return recording
