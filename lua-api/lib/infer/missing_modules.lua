-- Finds the modules and APIs that a package's code loads and that the package does not have. Only code that a program
-- or a main module can reach counts, and a build script or an installer never does.
local codeTraits = require("infer.code_traits")
local entryPoints = require("infer.entry_points")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local pathLocator = require("infer.path_locator")
local reachability = require("infer.reachability")

local missingModules = {}

---@class MissingModule
---@field name string as the code writes it
---@field path string the same as a clean path
---@field libraryPath string? what a dependency would call it; nil if it is loaded in a way that searches no package
---@field root string? the first part of that, by which an index tells what an entry provides
---@field file string the file that loads it
---@field isRequired boolean whether that uses `require`, and not `os.loadAPI` or the like
---@field isFixedPath boolean whether the code names a place on the disk, which only a dependency can fill
---@field isCertain boolean false if the code may never load it, or can do without it
---@field isCentral boolean? whether the package's main files or programs reach it, and not only some other part
---@field isPlugin boolean whether the file is only ever loaded along with all the others of its folder

-- Telling whether a load is certain means reading its file again, so a generated list of them is cut short.
local MOST_REPORTED = 50
-- A collection counts as working while it has this many programs for each one that lacks a module.
local PROGRAMS_PER_BROKEN_ONE = 8
local LOADERS = { "require", "loadAPI", "dofile", "loadfile" }
local SIGNS_OF_SUPPLY = {
    "fs.exists", "http.get", "pcall", "preload", "loaded", "require =", "require=", "function require",
}

-- The programs. In a package with no main file, also every module that a user could ask for.
local function offeredFiles(code, folders, hasMain)
    return lists.filter(code.paths, function(path)
        local folder = fileNames.folder(path)
        local isOffered = lists.contains(folders.bin, folder) or not hasMain and (lists.contains(folders.lib, folder)
            or lists.contains(folders.lib, "") or lists.contains(folders.lib, fileNames.firstPart(folder)))
        return isOffered and code.isCode(path) and not code.isTool(path) and not (hasMain and code.isModule(path))
    end)
end

local function isOnEveryComputer(literal, path)
    local program = path:match("^rom/programs/([^/]*)")
    if program then
        return nameRules.romPrograms[fileNames.withoutLua(program)]
    end
    return path:find("^rom/") or (literal.isModule and pathLocator.isBuiltIn(path))
end

local function libraryPathOf(literal, path)
    if literal.use ~= "load" and not path:find("^rom/") then
        return literal.isModule and fileNames.belowModuleFolder(path) or fileNames.name(path)
    end
end

-- A bundle registers each of its modules by name, and a program that downloads a library first checks for its file.
-- Either way the name also stands in the code outside a `require`.
local function suppliedByCode(files, code)
    local isSupplied = {}
    for _, file in ipairs(files) do
        local source = code.source(file)
        for _, literal in ipairs(codeTraits.containsAny(source, SIGNS_OF_SUPPLY) and code.literals(file) or {}) do
            if not literal.isNeeded then
                local path = fileNames.withoutLua(pathLocator.spelledPath(literal))
                isSupplied[path] = true
                isSupplied[path:gsub("%.", "/")] = true
            end
        end
        for name in source:gmatch("preload%.([%w_]+)") do
            isSupplied[name] = true
        end
    end
    return isSupplied
end

-- Returns every file that counts, those of them that are central, and the central ones that are loaded by name.
local function filesInUse(code, folders, targetsOf, isChosen)
    local mainFiles = entryPoints.mainFiles(code, folders)
    local offered = offeredFiles(code, folders, #mainFiles > 0)
    local starts = lists.append(mainFiles, lists.filter(offered, function(path)
        return isChosen or entryPoints.isUsual(fileNames.folder(path))
    end))
    local function byName(_, target, file)
        return target.literal.namesCode and file == target.path
    end
    local function orAsPlugin(from, target, file)
        local namesCode = target.literal.namesCode or nameRules.moduleFolders[target.literal.text:lower()]
        return byName(from, target, file) or (namesCode and fileNames.folder(file) == target.path
            and code.source(from):find("fs.list", 1, true))
    end
    local named = reachability.from(#starts > 0 and starts or offered, code, targetsOf, byName)
    local central = reachability.from(named, code, targetsOf, orAsPlugin)
    local others = reachability.from(offered, code, targetsOf, byName)
    return reachability.add(reachability.add({}, central), others), central, named
end

---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
---@param isChosen boolean as for `find`
---@return table<string, true> central the files that the package's main files or programs reach
function missingModules.centralFiles(code, folders, targetsOf, isChosen)
    return (select(2, filesInUse(code, folders, targetsOf, isChosen)))
end

-- What the programs of a collection lack is central to it, in whatever folder they are, unless only a few are broken.
local function weighBrokenPrograms(missing, programs)
    local inPrograms = lists.filter(missing, function(module)
        return lists.contains(programs, module.file)
    end)
    local broken = lists.filter(programs, function(program)
        return lists.any(inPrograms, function(module)
            return module.file == program and module.isCertain
        end)
    end)
    for _, module in ipairs(inPrograms) do
        module.isCentral = #broken * PROGRAMS_PER_BROKEN_ONE > #programs
        module.isPlugin = false
    end
end

---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
---@param isChosen boolean whether every program is central, because the user or a manifest has picked them
---@return MissingModule[]
function missingModules.find(code, folders, targetsOf, isChosen)
    local function loadsCode(file)
        return code.isCode(file) and codeTraits.containsAny(code.source(file), LOADERS)
    end
    if not lists.any(code.paths, loadsCode) then
        return {}
    end
    local reached, central, named = filesInUse(code, folders, targetsOf, isChosen)
    local missing = {}
    local positions = {}
    local isSupplied

    local function consider(literal, file)
        local path = pathLocator.spelledPath(literal)
        local position = positions[path] or #missing + 1
        if isOnEveryComputer(literal, path) or position > MOST_REPORTED or (missing[position] or {}).isCertain then
            return
        end
        isSupplied = isSupplied or suppliedByCode(reached, code)
        if not isSupplied[fileNames.withoutLua(path)] then
            local libraryPath = libraryPathOf(literal, path)
            local isDesktop = nameRules.desktopModules[fileNames.root(path)]
            positions[path] = position
            missing[position] = {
                name = literal.text,
                path = path,
                libraryPath = libraryPath,
                root = libraryPath and fileNames.root(libraryPath),
                file = file,
                isRequired = literal.isModule,
                isFixedPath = not libraryPath or literal.text:gsub("%.", "/") ~= libraryPath:gsub("%.", "/"),
                isCertain = not codeTraits.isConditional(code.source(file), literal.position, isDesktop),
                isCentral = central[file],
                isPlugin = not named[file],
            }
        end
    end

    for _, file in ipairs(lists.filter(reached, loadsCode)) do
        for _, literal in ipairs(code.literals(file)) do
            if literal.isNeeded and not literal.isPrefix and not targetsOf(file)[literal] then
                consider(literal, file)
            end
        end
    end
    if not isChosen and #missing > 0 and #entryPoints.mainFiles(code, folders) == 0 then
        weighBrokenPrograms(missing, entryPoints.programs(code, folders, targetsOf))
    end
    return missing
end

return missingModules
