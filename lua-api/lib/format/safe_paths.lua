-- Keeps an archive's files inside their package's folder. Paths are cleaned as the game would store them, and one that
-- would escape, collide with another, be a device or pass a limit refuses the whole package.
local errors = require("errors")
local limits = require("model.limits")
local pathLimits = require("format.path_limits")
local tables = require("util.tables")
local task = require("task")

local safePaths = {}

---A path as the game would store it.
---@param path string
---@return string
function safePaths.clean(path)
    return fs.combine(path:gsub("[*?]", ""), "")
end

---@param path string
---@return boolean whether it is absolute, names a drive, or leads to or above the folder that it starts in
function safePaths.escapes(path)
    return (path:find("^/") or path:find("^.:/") or (safePaths.clean(path) .. "/"):find("^%.?%.?/")) ~= nil
end

local function refuse(entry, reason)
    errors.raise(errors.REFUSED, "%q is refused: it %s. Tell its author, or leave it out with --ignore.",
        entry.path, reason)
end

---@param files Entry[]
---@return Entry[] copies with clean paths, sorted by path
function safePaths.check(files)
    local byPath = {}
    -- By a path in lower case, who has it. A path may be one file, or a folder of any number of them.
    local claims = {}
    local function claim(path, file, isFile)
        local earlier = claims[path:lower()]
        if earlier and (isFile or earlier.isFile) then
            refuse(file, "would collide with " .. earlier.path .. " on a computer")
        end
        claims[path:lower()] = { path = file.path, isFile = isFile }
    end
    -- An archive need not list its folders, so they are counted here.
    local isCounted = {}
    local folderCount, folderBytes = 0, 0
    for _, file in ipairs(files) do
        local path = safePaths.clean(file.path)
        if file.device then
            refuse(file, "is a device")
        elseif safePaths.escapes(file.path) then
            refuse(file, "would land outside the package's folder")
        end
        pathLimits.checkPath(path)
        claim(path, file, true)
        local folder = path:match("^(.*)/")
        while folder and not isCounted[folder] do
            claim(folder, file, false)
            isCounted[folder] = true
            folderCount, folderBytes = folderCount + 1, folderBytes + #folder
            limits.check("entries", folderCount)
            pathLimits.checkTotalLength(folderBytes)
            folder = folder:match("^(.*)/")
        end
        byPath[path] = tables.merge(file, { path = path })
        task.pause()
    end
    return tables.values(byPath)
end

return safePaths
