-- The packages that a datapack keeps beside Grin in the ROM. They count as installed, and are never written or removed.
-- Each of their lock entries has a `root`, its folder in the ROM.
local disk = require("util.disk")
local json = require("format.json")
local lists = require("util.lists")
local lockJson = require("model.lock_json")
local locks = require("model.locks")

local romPackages = {}

local HOME = require("home")

-- The ROM cannot change during a boot, so its lock is read once.
local romLock

local function readRomLock()
    local path = HOME .. "/grin.lock"
    local text = disk.read(path)
    if not text then
        return locks.new({}, {})
    end
    local function asWritten(id)
        return id
    end
    local lock = lockJson.read(json.decode(text, "/" .. path), asWritten, "")
    for _, entry in ipairs(lock.list) do
        entry.root = HOME .. "/packages/" .. entry.id
    end
    return lock
end

---Adds the ROM's packages to the computer's. A version that the player asked for comes before the datapack's.
---@param present Lock the packages on the disk
---@param lock Lock the computer's
---@return Lock present
---@return Lock lock
function romPackages.addTo(present, lock)
    romLock = romLock or readRomLock()
    local romEdges = lists.filter(romLock.requires, function(edge)
        return not lists.any(locks.versionsOf(present, edge.package:match("(.*)/")), function(entry)
            return lock.direct[entry.id]
        end)
    end)
    return locks.new(lists.concat(romEdges, lock.requires), lists.concat(romLock.list, present.list)),
        locks.new(lock.requires, lists.concat(romLock.list, lock.list))
end

return romPackages
