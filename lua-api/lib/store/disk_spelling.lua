-- Spells a package's paths as this computer's disk will store them, so that what is written can be verified. On Windows
-- and macOS, `Lib` and `lib` are one folder. Windows also drops the dots at the end of a name, and keeps names such as
-- `nul` for devices. On any other disk nothing changes, and no hash ever does.
local errors = require("errors")
local lists = require("util.lists")
local tables = require("util.tables")
local task = require("task")

local diskSpelling = {}

local function isDevice(name)
    local stem = name:lower():match("^[^.]*")
    return lists.contains({ "con", "prn", "aux", "nul" }, stem) or stem:find("^com[1-9]$") or stem:find("^lpt[1-9]$")
end

-- Whether the disk finds something under a name that it does not list.
local function isAlias(path)
    return fs.exists(path) and not lists.contains(fs.list(fs.getDir(path)), fs.getName(path))
end

local function refuse(name, advice)
    errors.raise(errors.REFUSED, "this disk is on Windows, which cannot store %q. %s", name, advice)
end

---Gives each folder one spelling, or raises an error with the name that the disk cannot hold.
---@param home string Grin's folder, by which the disk's rules are found
---@param id string the package's path among the installed packages
---@param files Entry[]
---@return Entry[] files sorted by path
function diskSpelling.apply(home, id, files)
    home = fs.combine(home, "")
    if not isAlias(home:upper()) then
        return files
    end
    local followsWindows = isAlias(home .. ".")
    for name in id:gmatch("[^/]+") do
        if followsWindows and (name:find("%.$") or isDevice(name)) then
            refuse(name, "Choose another name or version.")
        end
    end
    local spellings = {}
    local stored = {}
    for _, file in ipairs(files) do
        local path, earlier
        for name in file.path:gmatch("[^/]+") do
            if stored[path] then
                break
            elseif followsWindows and isDevice(name) then
                refuse(file.path, "That is the name of a device. Leave it out with --ignore.")
            end
            path = (path and path .. "/" or "") .. (followsWindows and name:gsub("[. ]+$", "") or name)
            earlier = spellings[path:lower()]
            path = earlier or path
            spellings[path:lower()] = path
        end
        if earlier then
            refuse(file.path, ("It collides with %q."):format(path))
        end
        stored[path] = tables.merge(file, { path = path })
        task.pause()
    end
    return tables.values(stored)
end

return diskSpelling
