-- Reads what a computer holds at one moment, and writes nothing. The folders decide what is installed, and the lock
-- says where it came from. A damaged record is noted and passed over, so that it never stops a boot.
local disk = require("util.disk")
local errors = require("errors")
local json = require("format.json")
local lists = require("util.lists")
local lockJson = require("model.lock_json")
local locks = require("model.locks")
local packageFolders = require("store.package_folders")
local placedRecord = require("store.placed_record")
local requirements = require("store.requirements")
local tables = require("util.tables")

local installed = {}

local LOCK_FORMAT = 1

---@class State
---@field home string the folder of Grin's records
---@field packages string the folder of the packages, with a slash at its end
---@field folders table<string, true> the ids on the disk
---@field listings table<string, string> by package name, what its folder held
---@field respell fun(id: string): string spells an id as the disk does, and each name one way
---@field manifestFields table? the decoded `grin.json`
---@field lockFields table? the decoded `grin.lock`
---@field requirements Requirements what was asked for
---@field lock Lock with adopted folders, and with locked packages whose folder is missing
---@field present Lock only the packages that are there, on the disk or in the ROM
---@field lockWithRom Lock the lock, and the ROM's packages
---@field damaged table<string, string> by path, why a record could not be read
---@field refusal string? why nothing may be changed
---@field ownersOfPlacedFiles table<string, string>? ids by path, once they have been asked for
---@field isFull boolean? set while a removal is planned for a disk that has no room for a journal

---A package as the API shows it.
---@class InstalledPackage
---@field name string
---@field version string
---@field id string
---@field path string
---@field source string
---@field aliases string[]
---@field direct boolean
---@field active boolean
---@field dependencies string[] ids
---@field layout PackageLayout? only from `grin.list` and `grin.info`
---@field size number? only from `grin.info`
---@field neededBy string[]? ids; only from `grin.info`

---Reads a decoded lock. One of another format is refused with an error of the kind `CONFLICT`.
---@param fields table
---@param respell fun(id: string): string
---@param folder string? what its relative paths start from
---@return Lock
function installed.readLock(fields, respell, folder)
    local format = tonumber(fields.format or "")
    if not format then
        errors.raise(errors.INVALID_INPUT, '"format" is missing.')
    elseif format ~= LOCK_FORMAT then
        errors.raise(errors.CONFLICT, "The lock has format %s, and this Grin reads format %d. Use a newer Grin.",
            format, LOCK_FORMAT)
    end
    return lockJson.read(fields, respell, folder or "")
end

-- What `interpret` makes of one of Grin's JSON files, and the decoded file. Nothing if it is missing or damaged.
local function readRecord(state, name, interpret)
    local path = fs.combine(state.home, name)
    local text = disk.read(path)
    if not text then
        return nil
    end
    local fields
    local ok, result = pcall(function()
        fields = json.decode(text, "/" .. path)
        return errors.about("/" .. path, interpret, fields)
    end)
    if ok then
        return result, fields
    end
    local conflict = require("model.merge_conflicts").find(text, "/" .. path)
    state.refusal = state.refusal or conflict
    state.damaged[path] = conflict or result
end

local function readLockFile(state)
    state.lock, state.lockFields = readRecord(state, "grin.lock", function(fields)
        local ok, result = pcall(installed.readLock, fields, state.respell)
        if ok then
            return result
        elseif errors.is(result, errors.CONFLICT) then
            state.refusal = result
        end
        errors.rethrow(result)
    end)
    state.lock = state.lock or locks.new({}, {})
end

-- Without a readable `grin.json`, the lock's direct edges tell what was asked for.
local function readRequirements(state)
    state.requirements, state.manifestFields = readRecord(state, "grin.json", requirements.read)
    if not state.requirements then
        state.requirements = {}
        for _, edge in ipairs(state.lock.requires) do
            requirements.add(state.requirements, edge, edge.package:match("(.*)/"))
        end
    end
end

local function entriesOnDisk(state)
    return lists.filter(state.lock.list, function(entry)
        return state.folders[entry.id]
    end)
end

---@param home string the folder of Grin's records
---@return State
function installed.read(home)
    local state = { home = home, packages = fs.combine(home, "packages") .. "/", damaged = {} }
    state.folders, state.listings, state.respell = packageFolders.scan(state.packages)
    readLockFile(state)
    readRequirements(state)

    local matched = #entriesOnDisk(state)
    if matched == #state.lock.list and matched == #tables.keys(state.folders) then
        state.present = state.lock
    else
        state.lock = require("store.adoption").reconcile(state)
        state.present = locks.new(state.lock.requires, entriesOnDisk(state))
    end

    state.lockWithRom = state.lock
    if require("home"):find("^rom/") then
        state.present, state.lockWithRom = require("store.rom_packages").addTo(state.present, state.lock)
    end
    return state
end

---@param state State
---@param entry LockEntry
---@return string folder the package's own, on the disk or in the ROM
function installed.rootOf(state, entry)
    return entry.root or state.packages .. entry.id
end

---@param state State
---@param entry LockEntry
---@return string folder that its files start from: its own, or the one that `--at` named
function installed.topOf(state, entry)
    local at = locks.at(entry)
    return at and fs.combine(at, "") or installed.rootOf(state, entry)
end

---@param state State
---@param path string a file of the disk
---@return string? id of the package that `--at` placed it for
function installed.ownerOfPlacedFile(state, path)
    if not state.ownersOfPlacedFiles then
        state.ownersOfPlacedFiles = {}
        for _, entry in ipairs(lists.filter(state.present.list, locks.at)) do
            for file in pairs(placedRecord.read(state.packages .. entry.id).files) do
                state.ownersOfPlacedFiles[file] = entry.id
            end
        end
    end
    return state.ownersOfPlacedFiles[path]
end

---@param state State
---@param lock Lock the one that says whether the package is direct and active
---@param entry LockEntry
---@return InstalledPackage
function installed.describe(state, lock, entry)
    return {
        name = entry.name,
        version = entry.version,
        id = entry.id,
        path = installed.topOf(state, entry),
        source = entry.source,
        aliases = lists.concat(entry.aliases),
        direct = lock.direct[entry.id] or false,
        active = locks.active(lock, entry.name) == entry,
        dependencies = locks.targets(entry.dependencies),
    }
end

return installed
