-- Adds Grin's records to a transaction: `grin.json`, `grin.lock`, and `undo.json`, which holds the two as they were.
-- A damaged record is copied aside first, and a file that already says the same stays as its writer formatted it.
local disk = require("util.disk")
local json = require("format.json")
local lists = require("util.lists")
local lockJson = require("model.lock_json")
local locks = require("model.locks")
local requirements = require("store.requirements")
local startupRecords = require("store.startup_records")
local tables = require("util.tables")
local transaction = require("store.transaction")

local recordFiles = {}

local function setDamagedAside(state, change, note)
    for _, path in ipairs(tables.keys(state.damaged)) do
        local aside = disk.unusedPath(path .. ".damaged")
        transaction.addFile(change, aside, disk.read(path) --[[@as string]])
        note(state.damaged[path] .. " It is set aside as /" .. aside .. ".", true)
    end
end

---@param state State
---@param change Transaction
---@param newRequirements Requirements
---@param newLock Lock
---@param toRun LockEntry[] the added packages, whose installers run after the change
---@param note Note
function recordFiles.plan(state, change, newRequirements, newLock, toRun, note)
    local function records(members, lock)
        return { manifest = requirements.write(members, state.manifestFields), lock = lockJson.write(lock) }
    end
    local before = records(state.requirements, state.lock)
    local after = records(newRequirements, newLock)
    local hasChanged = not json.same(before, after)
    if not hasChanged and #newLock.list == 0 and tables.isEmpty(state.damaged) then
        return
    end
    setDamagedAside(state, change, note)
    startupRecords.plan(state, change, newLock)

    local function write(name, fields, indent)
        transaction.addFile(change, fs.combine(state.home, name), json.encode(fields, indent) .. "\n")
    end
    if not (state.manifestFields and json.same(state.manifestFields, after.manifest)) then
        write("grin.json", after.manifest, "  ")
    end
    if not (state.lockFields and json.same(state.lockFields, after.lock)) then
        write("grin.lock", after.lock, " ")
    end
    if lists.any(state.lock.list, locks.isInstaller) then
        before.confirmed, before.repeated = require("installer.gate").listForUndo(state, toRun)
    end
    if hasChanged or before.repeated then
        write("undo.json", before)
    end
end

return recordFiles
