-- Sees to it that nothing of the user's is lost when a package's folder goes. An edited or added file is carried into
-- the version that takes its place, or else moved to `grin/saved/`. It only adds steps to a transaction.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local folderFiles = require("store.folder_files")
local glob = require("model.glob")
local lists = require("util.lists")
local locks = require("model.locks")
local manifest = require("model.manifest")
local strings = require("util.strings")

local userFileRescue = {}

-- A longer ending is part of a version, such as a timestamp, and not the number of a copy.
local MOST_COPY_DIGITS = 9

---The package that takes the place of one that leaves.
---@class Successor
---@field id string
---@field files Entry[]
---@field manifest Manifest
---@field keep string[] what the user and a recipe add to the manifest's

-- The copies of a package are saved as `ID`, `ID-2`, `ID-3` and so on.
local function savedFolder(state, id, number)
    local first = fs.combine(state.home, "saved/" .. id)
    return number == 1 and first or first .. "-" .. number
end

-- Zero if there is no copy. The highest number counts, since the user may have deleted earlier copies.
local function lastCopyNumber(state, id)
    local first = savedFolder(state, id, 1)
    local parent = fs.getDir(first)
    local last = fs.exists(first) and 1 or 0
    for _, name in ipairs(fs.isDir(parent) and fs.list(parent) or {}) do
        local stem, digits = name:match("^(.*)%-([1-9]%d*)$")
        if stem == fs.getName(first) and #digits <= MOST_COPY_DIGITS then
            last = math.max(last, tonumber(digits))
        end
    end
    return last
end

-- Whether a new file needs a folder where this one is a file, or the reverse, or differs from it only in letter case.
local function collides(file, newFiles)
    local path = file.path:lower() .. "/"
    return lists.any(newFiles, function(new)
        local newPath = new.path:lower() .. "/"
        return new.path ~= file.path and (strings.startsWith(newPath, path) or strings.startsWith(path, newPath))
    end)
end

---The folder for the files that this change saves from a package. On a disk that `isFull`, it lies straight in Grin's
---folder, because there is no room for the folders above the usual one.
---@param state State
---@param id string
---@return string
function userFileRescue.nextSavedFolder(state, id)
    if state.isFull then
        return disk.unusedPath(fs.combine(state.home, "saved-" .. id:gsub("/", "-")))
    end
    return savedFolder(state, id, lastCopyNumber(state, id) + 1)
end

---A test for the user's files that go into the successor: those that either version's `keep` names, and those that
---neither version ships. When the same version is unpacked again, all that were added go.
---@param root string the folder of the package that leaves
---@param leaving LockEntry
---@param successor Successor?
---@return fun(file: Entry, status: FileStatus?): boolean
function userFileRescue.carryTest(root, leaving, successor)
    if not successor then
        return function()
            return false
        end
    end
    local isKept = glob.any(lists.concat(
        lists.concat(manifest.installed(root).keep, locks.keep(leaving)),
        lists.concat(successor.manifest.keep, successor.keep)))
    return function(file, status)
        local function hasItsPath(new)
            return new.path == file.path
        end
        local goesOn = status == "added" and (successor.id == leaving.id or not lists.any(successor.files, hasItsPath))
        return (goesOn or isKept(file.path)) and not collides(file, successor.files)
    end
end

---Plans the rescue of the user's files from a package that leaves, and warns of what is saved.
---@param state State
---@param change Transaction
---@param leaving LockEntry
---@param successor Successor?
---@param note Note
---@return Entry[] carried the files to copy into the successor
---@return string[] expendable the paths that hold nothing of the user's
function userFileRescue.plan(state, change, leaving, successor, note)
    local root = state.packages .. leaving.id
    local statuses = checksums.compare(root)
    local isCarried = userFileRescue.carryTest(root, leaving, successor)

    local carried = {}
    local toSave = {}
    local unchanged = {}
    for _, file in ipairs(folderFiles.list(root)) do
        local status = statuses and statuses[file.path]
        if status == "same" then
            unchanged[#unchanged + 1] = root .. "/" .. file.path
        elseif isCarried(file, status) then
            carried[#carried + 1] = file
        else
            toSave[#toSave + 1] = file.path
        end
    end

    local title = locks.title(leaving)
    local saved = userFileRescue.nextSavedFolder(state, leaving.id)
    if not statuses or locks.isAdopted(leaving) then
        local reason = statuses and "The lock does not say where %s came from" or "Grin did not install %s"
        table.insert(change.rescues, { from = root, to = saved })
        note((reason .. ", so its folder is moved to /%s. Delete that to free the space."):format(title, saved), true)
        return carried, {}
    end
    if #toSave > 0 then
        if state.isFull then
            -- The unchanged files are deleted first, so the folder holds only the user's by then.
            table.insert(change.rescues, { from = root, to = saved })
        else
            for _, path in ipairs(toSave) do
                table.insert(change.rescues, { from = root .. "/" .. path, to = saved .. "/" .. path })
            end
        end
        note(("%s has files that were edited or added (%s). They are moved to /%s."):format(
            title, strings.summarise(toSave), saved), true)
    elseif #carried == 0 then
        return carried, { root }
    end
    return carried, unchanged
end

---Plans the return of an adopted package, which has no download, from where its folder was last saved.
---@param state State
---@param change Transaction
---@param entry LockEntry
---@return Entry[] files
function userFileRescue.restore(state, change, entry)
    local number = lastCopyNumber(state, entry.id)
    if number == 0 then
        errors.raise(errors.NOT_FOUND,
            "%s cannot be brought back: Grin did not install it, and its saved folder is gone.", entry.id)
    end
    local saved = savedFolder(state, entry.id, number)
    lists.append(change.deletions, { saved, checksums.pathFor(state.packages .. entry.id) })
    return folderFiles.list(saved)
end

return userFileRescue
