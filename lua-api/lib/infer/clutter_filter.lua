-- Finds the files of a source archive that a computer needs. Documentation, tests, examples and pictures are not among
-- them, unless the rest of the code refers to them.
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local reachability = require("infer.reachability")
local task = require("task")

local clutterFilter = {}

---@param code PackageCode
---@return string[] paths that are not clutter by their names; a repository whose code is all examples keeps those
function clutterFilter.withoutClutter(code)
    local files = lists.filter(code.paths, function(path)
        task.pause()
        return not fileNames.isClutterFile(path)
    end)
    local outsideClutter = lists.filter(files, function(path)
        task.pause()
        return not fileNames.isInClutterFolder(path)
    end)
    local hasCode = lists.any(outsideClutter, function(path)
        return code.isCode(path) and not code.isInstaller(path)
    end)
    return hasCode and outsideClutter or files
end

---A bare word such as "test" is rarely a path, and a reference to a folder does not mean the tests inside it.
---@param target Target
---@param file string one of the files that it covers
---@return boolean
function clutterFilter.isMeant(target, file)
    local literal = target.literal
    local isBareWord = literal.use == "other" and not literal.isPrefix and not literal.text:find("[./]")
    if target.path == file then
        return not isBareWord or not fileNames.isInClutterFolder(file)
    elseif target.path == "" then
        return not fileNames.isClutterFile(file) and not fileNames.isInClutterFolder(file)
    end
    return not fileNames.isInClutterFolder(file:sub(#target.path + 2))
        and not (isBareWord and fileNames.isInClutterFolder(file) and not literal.namesFolder)
end

---An installer or a build script names every file, so what those refer to does not count.
---@param kept string[]
---@param code PackageCode
---@param targetsOf Locator
---@return FileSet files those, and the clutter that they refer to
function clutterFilter.withReferences(kept, code, targetsOf)
    return reachability.from(kept, code, targetsOf, function(from, target, file)
        return not code.isTool(from) and clutterFilter.isMeant(target, file)
    end)
end

return clutterFilter
