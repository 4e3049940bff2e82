-- The third stage of an operation: finds how the new lock differs from what is installed, and fetches the packages that
-- come in. Each has passed its hash and suits this computer by the time the stage returns. It writes nothing.
local concurrently = require("engine.concurrently")
local errors = require("errors")
local hostCheck = require("engine.host_check")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local packageLayout = require("model.package_layout")
local tables = require("util.tables")

local fetchStage = {}

---A package that is unpacked afresh under the same id is both added and removed.
---@class Difference
---@field added LockEntry[] dependencies first
---@field isAdded table<string, true> by id
---@field removed LockEntry[] never one in the ROM

---@alias Incoming table<LockEntry, FetchedPackage> for each added entry that is not adopted

-- The fields of a layout that decide which files are written, and where.
local PLACEMENT = { "omit", "rename", "at" }

local function hasSameFiles(old, entry)
    return locks.isAdopted(old) == locks.isAdopted(entry)
        and old.sha256 == entry.sha256
        and old.file == entry.file
        and json.same(tables.pick(old.layout or {}, PLACEMENT), tables.pick(entry.layout or {}, PLACEMENT))
        and (locks.isAdopted(old) or json.same(old.options, entry.options))
end

---@param present Lock what is installed
---@param lock Lock the new one
---@param reinstall table<string, true> the ids to count as changed in any case
---@return Difference
function fetchStage.difference(present, lock, reinstall)
    local added = {}
    local isAdded = {}
    for _, entry in ipairs(locks.dependenciesFirst(lock, tables.keys(lock.packages))) do
        local old = present.packages[entry.id]
        if not old or not hasSameFiles(old, entry) or reinstall[entry.id] then
            added[#added + 1] = entry
            isAdded[entry.id] = true
        end
    end
    local removed = lists.filter(present.list, function(old)
        local isInRom = old.root ~= nil
        return not isInRom and (isAdded[old.id] or not lock.packages[old.id])
    end)
    return { added = added, isAdded = isAdded, removed = removed }
end

local function fetchChecked(sources, entry)
    local fetched = sources.fetch(entry, tables.pick(entry, locks.DOWNLOAD), entry.options)
    hostCheck.check(fetched.manifest.runtimes)
    return tables.merge(fetched, { files = packageLayout.apply(entry.layout or {}, fetched.files) })
end

---@param present Lock what is installed
---@param lock Lock the new one
---@param reinstall table<string, true> the ids to count as changed in any case
---@param sources Sources
---@return Difference
---@return Incoming
function fetchStage.run(present, lock, reinstall, sources)
    local difference = fetchStage.difference(present, lock, reinstall)
    local incoming = concurrently.map(difference.added, function(entry)
        if not locks.isAdopted(entry) then
            return errors.about(locks.title(entry), fetchChecked, sources, entry)
        end
    end)
    return difference, incoming
end

return fetchStage
