-- Takes the symbolic links out of an archive's entries. A link that leads to one of its files, directly or through
-- other links, becomes a copy of that file. A link to a folder, to nothing, to itself or out of the archive is left
-- out. Links are followed among the entries alone, and never on a disk.
local pathLimits = require("format.path_limits")
local tables = require("util.tables")
local task = require("task")

local symbolicLinks = {}

-- How many names are followed for one link, which is what ends a loop.
local MOST_STEPS = 256

-- Walks a path one name at a time, as an operating system does, and returns the path at its end.
local function follow(link, targets)
    local reached = ""
    local rest = link .. "/"
    for _ = 1, MOST_STEPS do
        if #reached + #rest > pathLimits.LONGEST then
            return nil
        elseif rest == "" then
            return reached
        end
        local name
        name, rest = rest:match("(.-)/(.*)")
        if name == ".." then
            if reached == "" then
                return nil
            end
            reached = reached:match("^(.*)/") or ""
        elseif name ~= "." and name ~= "" then
            local path = reached == "" and name or reached .. "/" .. name
            local target = targets[path]
            if not target then
                reached = path
            elseif target:find("^[^/]") then
                rest = target .. "/" .. rest
            else
                return nil
            end
        end
    end
end

---@param listed Entry[]
---@return Entry[] files
function symbolicLinks.replaceByCopies(listed)
    local plainFiles = {}
    local targets = {}
    for _, entry in ipairs(listed) do
        if entry.link then
            targets[entry.path] = entry.size > pathLimits.LONGEST and "" or entry.read():gsub("\\", "/")
        elseif not entry.device then
            plainFiles[entry.path] = entry
        end
        task.pause()
    end
    local files = {}
    for _, entry in ipairs(listed) do
        if entry.link then
            local original = plainFiles[follow(entry.path, targets)]
            files[#files + 1] = original and tables.merge(original, { path = entry.path })
        else
            files[#files + 1] = entry
        end
        task.pause()
    end
    return files
end

return symbolicLinks
