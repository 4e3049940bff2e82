-- Follows the paths that code spells, to find every file that some files use.
local task = require("task")

local reachability = {}

---Paths as a list, in the order in which they were added, and also as the keys of a set.
---@alias FileSet table

---@param files FileSet
---@param paths string[]
---@return FileSet files
function reachability.add(files, paths)
    for _, path in ipairs(paths) do
        if not files[path] then
            files[path] = true
            files[#files + 1] = path
        end
    end
    return files
end

---@param starts string[]
---@param code PackageCode
---@param targetsOf Locator
---@param follows fun(from: string, target: Target, file: string): any whether a reference leads to this file
---@return FileSet reached the starting files and all that they lead to
function reachability.from(starts, code, targetsOf, follows)
    local reached = reachability.add({}, starts)
    for _, from in ipairs(reached) do
        if #reached >= #code.paths then
            break
        end
        for _, target in ipairs(targetsOf(from)) do
            for _, file in ipairs(code.within(target.path)) do
                if not reached[file] and follows(from, target, file) then
                    reachability.add(reached, { file })
                end
            end
            task.pause()
        end
    end
    return reached
end

return reachability
