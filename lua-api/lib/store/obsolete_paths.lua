-- Works out what to delete when packages leave the lock: their folders and records, and the folders above them that
-- would be left with nothing of use. A folder that holds anything else stays.
local checksums = require("store.checksums")
local lists = require("util.lists")
local placedRecord = require("store.placed_record")
local storedReleases = require("store.stored_releases")
local tables = require("util.tables")

local obsoletePaths = {}

-- Grin's own package is in no lock, and lives under this user.
local BUILT_IN_USER = "team-cc-corp"

-- The `user` and `user/repo` folders that a lock needs, in lower case.
local function foldersInUse(lock)
    local inUse = { [BUILT_IN_USER] = true }
    for _, entry in ipairs(lock.list) do
        local name = entry.name:lower()
        inUse[name] = true
        inUse[name:match("[^/]*")] = true
    end
    return inUse
end

---@param state State
---@param lock Lock the new one
---@return string[] paths sorted, and none inside another
function obsoletePaths.find(state, lock)
    local inUse = foldersInUse(lock)
    -- By path below the folder of the packages.
    local obsolete = {}

    -- Marks those of the folders that hold only what is obsolete, and returns the folders above them.
    local function markEmptied(folders)
        local parents = {}
        for folder in pairs(folders) do
            local path = state.packages .. folder
            local names = fs.isDir(path) and fs.list(path) or {}
            local isEmptied = lists.all(names, function(name)
                return obsolete[folder .. "/" .. name]
            end)
            if isEmptied and not inUse[folder:lower()] then
                obsolete[folder] = true
                parents[fs.getDir(folder)] = true
            end
        end
        return parents
    end

    local repoFolders = {}
    for _, old in ipairs(state.lock.list) do
        if not lock.packages[old.id] then
            obsolete[old.id] = true
            obsolete[checksums.pathFor(old.id)] = true
            obsolete[placedRecord.new(old.id).folder] = true
            if not inUse[old.name:lower()] then
                obsolete[storedReleases.pathFor(old.name)] = true
            end
            repoFolders[old.name] = true
        end
    end
    local userFolders = markEmptied(repoFolders)
    markEmptied(userFolders)

    local paths = {}
    for _, path in ipairs(tables.keys(obsolete)) do
        if not obsolete[fs.getDir(path)] then
            paths[#paths + 1] = state.packages .. path
        end
    end
    return paths
end

return obsoletePaths
