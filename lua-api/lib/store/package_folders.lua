-- Finds the version folders under `grin/packages`, which are what decides whether a package is installed. Names ignore
-- letter case, so it also settles on one spelling for each: the first that the disk has.
local lists = require("util.lists")
local packageNames = require("model.package_names")
local task = require("task")

local packageFolders = {}

-- Of the names that a folder holds, those of the folders that can be a user's or a version's.
local function subfolders(folder, names)
    return lists.filter(names, function(name)
        local isGrinsOwn = name:find("^%.") or name:find("%.sums$") or name == "releases.json"
        return not isGrinsOwn and fs.isDir(folder .. "/" .. name)
    end)
end

---@param packages string the folder of the packages, with a slash at its end
---@return table<string, true> ids those on the disk
---@return table<string, string> listings by package name, what its folder holds, joined with slashes
---@return fun(id: string): string respell spells an id as the disk does; a new name keeps its first spelling
function packageFolders.scan(packages)
    local ids = {}
    local listings = {}
    -- By a name in lower case, and by that name followed by a version's folder.
    local spellings = {}

    local function respell(id)
        local name, slashAndFolder = id:match("(.*)(/.*)")
        local key = name:lower()
        spellings[key] = spellings[key] or name
        return spellings[key .. slashAndFolder] or spellings[key] .. slashAndFolder
    end

    local function scanPackage(name)
        local listing = fs.list(packages .. name)
        listings[name] = table.concat(listing, "/")
        for _, folder in ipairs(subfolders(packages .. name, listing)) do
            local id = name .. "/" .. folder
            local key = name:lower() .. "/" .. folder
            spellings[key] = spellings[key] or id
            ids[respell(id)] = true
        end
    end

    if fs.isDir(packages) then
        for _, user in ipairs(subfolders(packages, fs.list(packages))) do
            for _, repo in ipairs(fs.list(packages .. user)) do
                local name = user .. "/" .. repo
                if packageNames.isName(name) and not packageNames.isBuiltIn(name) and fs.isDir(packages .. name) then
                    scanPackage(name)
                end
                task.pause()
            end
        end
    end
    return ids, listings, respell
end

return packageFolders
