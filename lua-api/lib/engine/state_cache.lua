-- Knows which folder is Grin's, and remembers what was last read from it, so that a program can ask about packages in a
-- loop. A package that it finds is on the disk now, even if folders were changed by hand in the meantime.
local apiHelpers = require("engine.api_helpers")
local installed = require("store.installed")
local lists = require("util.lists")
local locks = require("model.locks")

local stateCache = {}

local grinDir = "grin"
---@type State?
local state

---@return string
function stateCache.getGrinDir()
    return grinDir
end

---@param folder string
function stateCache.setGrinDir(folder)
    apiHelpers.expect("string", folder)
    apiHelpers.assert(fs.isDir(folder), "Expected directory", 2)
    grinDir = folder
    state = nil
end

---@return string folder it exists only while a transaction is under way, or after one was interrupted
function stateCache.stagingFolder()
    return fs.combine(grinDir, ".change")
end

---Reads the disk afresh, and remembers it.
---@return State
function stateCache.read()
    state = installed.read(fs.combine(grinDir, ""))
    return state
end

---@return State state as last read
function stateCache.current()
    return state or stateCache.read()
end

---Drops what was remembered.
function stateCache.forget()
    state = nil
end

local function lookUp(name, folder)
    ---@cast state -nil
    if not folder then
        return locks.active(state.present, name)
    end
    return lists.find(locks.versionsOf(state.present, name), function(entry)
        return entry.id:match("[^/]*$") == folder or entry.version == folder
    end)
end

-- What is remembered holds as long as the package's folder lists the same, which is far cheaper to check than to read.
local function isStillTrue(entry)
    ---@cast state -nil
    local exists, names = pcall(fs.list, state.packages .. entry.name)
    local listing = exists and table.concat(names, "/") or nil
    return listing == state.listings[entry.name]
end

---@param name string
---@param folder string? a version, or the name of its folder; nil for the active version
---@return LockEntry? entry nil if it is not installed
function stateCache.find(name, folder)
    local entry = state and lookUp(name, folder)
    if entry and isStillTrue(entry) then
        return entry
    end
    stateCache.read()
    return lookUp(name, folder)
end

return stateCache
