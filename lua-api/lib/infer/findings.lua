-- Finds what could keep a package from working, as far as its own files tell. Whether another package has a missing
-- module is for the caller to find out.
local codeScanner = require("infer.code_scanner")
local codeTraits = require("infer.code_traits")
local entryPoints = require("infer.entry_points")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local missingModules = require("infer.missing_modules")
local nameRules = require("infer.name_rules")
local submodules = require("infer.submodules")

local findings = {}

---@class Findings
---@field hasCode boolean whether there is anything to run or require, apart from an installer
---@field missing MissingModule[]
---@field submodules Submodule[] those that its code may need
---@field lfsPointers string[] the files that hold only a Git LFS pointer in place of their contents
---@field unbuilt string? a file that the package runs or loads, but that its build has yet to turn into finished Lua
---@field desktopUse string? "FEATURE in FILE", for a part of standard Lua that it needs to load and the game lacks
---@field programsInLib string[] the files directly in `lib` that read a command line and return nothing
---@field isDataPack boolean? whether its code is for a world's `datapacks` folder, where it becomes part of the ROM
---@field expectedFolder string? the folder of the disk outside which the package cannot work
---@field bootFolder string? the folder of the package that holds its startup, which is empty for the top

local BUILD_FILES = { "build.xml", "howlfile.lua", "makefile" }
local SMALLEST_LFS_POINTER = 50
local LARGEST_LFS_POINTER = 300

-- Such code names `res.font` as a module, where the repository has only `res/font.txt` and a build file.
-- Other code loads a Lua file from a folder such as `build`, which is not in the repository.
local function findUnbuiltResource(code, targetsOf)
    local byModuleName = {}
    for _, path in ipairs(code.paths) do
        local stem = path:match("^(.*/[^/]*)%.[^/.]*$")
        if stem and not code.files[stem .. ".lua"] then
            local name = stem:gsub("/", ".")
            byModuleName[name] = byModuleName[name] or path
        end
    end
    for _, path in ipairs(code.paths) do
        local isScript = fileNames.hasWord(path, nameRules.developerScripts, code.repo)
        for _, literal in ipairs(isScript and {} or code.literals(path)) do
            if byModuleName[literal.text] then
                return byModuleName[literal.text]
            elseif literal.text:find("%.lua$") and not targetsOf(path)[literal] and not code.isInstaller(path)
                and fileNames.hasFolderIn(literal.text, nameRules.builtFolders) then
                return literal.text
            end
        end
    end
end

-- A build may join files into one. Then the main file loads none of them, and uses each as a global of its name.
local function usesOtherFilesAsGlobals(code, main, targetsOf)
    local source = codeScanner.bareCode(code.source(main), #code.source(main) + 1)
    local loadsCode = lists.any(targetsOf(main), function(target)
        return target.literal.namesCode
    end)
    return not loadsCode and lists.any(code.paths, function(path)
        local name = path:match("/([A-Z][%w_]*)%.lua$")
        return name and path ~= main and source:find("= " .. name .. ".", 1, true)
            and not source:find(name .. " =", 1, true)
    end)
end

local function findUnbuilt(download, code, folders, targetsOf)
    local main = entryPoints.mainFiles(code, folders)[1]
    local hasBuild = lists.any(BUILD_FILES, download.spelling)
    if main and (codeTraits.needsPreprocessor(code.source(main))
        or hasBuild and usesOtherFilesAsGlobals(code, main, targetsOf)) then
        return main
    end
    return hasBuild and findUnbuiltResource(code, targetsOf) or nil
end

-- A package may supply the feature itself. A script that starts with `#!`, or that none of its programs loads, is taken
-- to be meant for a PC.
local function findDesktopUse(code, folders, targetsOf, isChosen)
    local files = lists.filter(code.paths, code.isCode)
    local central
    for _, path in ipairs(files) do
        local feature = not code.source(path):find("^#!") and codeTraits.desktopFeature(code.source(path))
        central = central or feature and missingModules.centralFiles(code, folders, targetsOf, isChosen)
        if feature and central[path] and not lists.any(files, function(other)
            return codeTraits.containsAny(code.source(other), { feature .. " = ", "function " .. feature })
        end) then
            return feature .. " in " .. path
        end
    end
end

-- Grin finds a fixed path only for code that asks through the computer's own functions. An operating system replaces
-- those, and a program that copies itself from a floppy after clearing the disk has deleted its package by then.
local function findExpectedFolder(code, folders, targetsOf)
    local startup = entryPoints.startup(code, folders)
    local below = startup and startup:match("^.*/") or ""
    local bootsFromFixedPaths = startup and not startup:find("^bin/") and lists.any(targetsOf(startup), function(target)
        return not target.isFoundAnyway and target.path:sub(1, #below) == below and target.path:find("/", #below + 1)
    end)
    local function isOnFloppy(target)
        return target.spelled:find("^disk/")
    end
    for _, path in ipairs(code.paths) do
        if code.isCode(path) and not code.isInstaller(path) then
            if bootsFromFixedPaths and codeTraits.replacesLoaders(code.source(path)) then
                return "/"
            elseif codeTraits.clearsDisk(code.source(path)) and lists.any(targetsOf(path), isOnFloppy) then
                return "/disk"
            end
        end
    end
end

---@param download PackageCode
---@param code PackageCode those of its files that are to be installed
---@param folders EntryPoints
---@param targetsOf Locator
---@param allSubmodules Submodule[]
---@param isChosen boolean whether the user or a manifest picked the programs
---@return Findings
function findings.of(download, code, folders, targetsOf, allSubmodules, isChosen)
    local found = { missing = missingModules.find(code, folders, targetsOf, isChosen) }
    found.hasCode = lists.any(code.paths, function(path)
        return code.isCode(path) and not (code.isInstaller(path) and code.source(path):find("http", 1, true))
    end)
    found.lfsPointers = lists.filter(code.paths, function(path)
        local size = code.files[path].size
        return size >= SMALLEST_LFS_POINTER and size <= LARGEST_LFS_POINTER
            and code.source(path):find("^version https://git%-lfs")
    end)
    found.submodules = lists.filter(allSubmodules, function(submodule)
        -- A lone submodule, or one among the libraries, may be loaded in a way that no string shows.
        local isLikely = #allSubmodules == 1 or fileNames.hasFolderIn(submodule.folder, nameRules.moduleFolders)
        return submodules.isUsed(submodule, code, not found.hasCode or isLikely)
    end)
    found.programsInLib = lists.filter(code.codeIn("lib"), function(path)
        return not code.isModule(path) and ("\n" .. code.source(path)):find("\nlocal %w+ = { ?%.%.%. ?}")
    end)
    if not code.files["grin.json"] then
        found.desktopUse = findDesktopUse(code, folders, targetsOf, isChosen)
        found.unbuilt = findUnbuilt(download, code, folders, targetsOf)
        found.isDataPack = code.files["pack.mcmeta"] and code.folders["data/computercraft/lua"]
            and lists.all(entryPoints.mainFiles(code, folders), function(path)
                return path:find("^data/")
            end)
        found.bootFolder = fileNames.folder(entryPoints.startup(code, folders) or "")
        found.expectedFolder = findExpectedFolder(code, folders, targetsOf)
    end
    return found
end

return findings
