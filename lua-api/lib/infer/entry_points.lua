-- Finds where a package's programs and modules are. The top, `bin/`, `lib/` and `src/` all count, and none hides
-- another. Other folders count only if those have no file that is named after the repository.
local codeTraits = require("infer.code_traits")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local tables = require("util.tables")

local entryPoints = {}

---@class EntryPoints
---@field bin string[] the folders that go on the shell's path
---@field lib string[] the folders that `require` searches

---@param code PackageCode
---@return EntryPoints folders that apply with no manifest and no layout
function entryPoints.conventional(code)
    return { bin = { code.folders["bin"] and "bin" or "" }, lib = { code.folders["lib"] and "lib" or "" } }
end

---@param folder string
---@return boolean? whether it is the top, or one of the folders that repositories usually keep their code in
function entryPoints.isUsual(folder)
    return folder == "" or nameRules.programFolders[folder] or nameRules.libraryFolders[folder]
end

local function hasProgram(code, folder)
    return lists.any(code.codeIn(folder), function(path)
        return not code.isInstaller(path) and (not code.isModule(path) or code.isNamedAsRepository(path))
    end)
end

---@param code PackageCode
---@param folders EntryPoints
---@return string[] paths of the package's face: the files named after the repository, and `init.lua` or `main`
function entryPoints.mainFiles(code, folders)
    local main = {}
    for _, folder in ipairs(lists.unique(lists.concat(folders.bin, folders.lib))) do
        lists.append(main, lists.filter(code.codeIn(folder), function(path)
            local command = fileNames.command(path)
            return code.isNamedAsRepository(path)
                or (entryPoints.isUsual(folder) and (command == "init" or command == "main"))
        end))
    end
    return lists.unique(lists.append(main, lists.filter(code.named("init.lua"), function(path)
        local folder = fileNames.folder(path)
        return lists.contains(folders.lib, fileNames.folder(folder))
            and fileNames.areAlike(fileNames.name(folder), code.repo)
    end)))
end

-- This serves a collection with a folder for each program, and a repository that keeps all its code further down.
local function addOtherFolders(code, folders)
    local isAllDeep = not lists.any(code.paths, function(path)
        return entryPoints.isUsual(fileNames.folder(path)) and code.isCode(path) and not code.isTool(path)
    end)
    local function isEntry(path)
        return nameRules.entryNames[fileNames.command(path)] and not code.isModule(path)
    end
    for _, folder in ipairs(tables.keys(code.folders)) do
        local couldHoldPrograms = folder ~= "" and (isAllDeep or entryPoints.isUsual(fileNames.folder(folder)))
            and (not fileNames.hasFolderIn(folder, nameRules.moduleFolders) or lists.any(code.codeIn(folder), isEntry))
            and not fileNames.name(folder):find("^%.")
        local hasNamesake = lists.any(code.codeIn(folder), code.isNamedAsRepository)
        if hasNamesake then
            table.insert(folders.lib, folder)
        end
        if (hasNamesake or couldHoldPrograms) and hasProgram(code, folder) then
            table.insert(folders.bin, folder)
        end
    end
end

local function namesakeSize(code, folder)
    local largest = 0
    for _, path in ipairs(lists.filter(code.codeIn(folder), code.isNamedAsRepository)) do
        largest = math.max(largest, code.files[path].size)
    end
    return largest
end

-- A built file comes first if it is larger than its source, since the build has then filled in the rest.
local function builtFolders(code)
    local folders = {}
    for _, name in ipairs(tables.keys(nameRules.builtFolders)) do
        local folder = code.spelling(name)
        if folder and namesakeSize(code, folder) > namesakeSize(code, "") then
            folders[#folders + 1] = folder
        end
    end
    return folders
end

---@param code PackageCode
---@return EntryPoints
function entryPoints.infer(code)
    local conventional = entryPoints.conventional(code)
    local built = builtFolders(code)
    local folders = { bin = lists.concat(built, conventional.bin), lib = lists.concat(built, conventional.lib) }
    local hasCodeElsewhere = lists.any(code.paths, function(path)
        return not path:find("^bin/") and not path:find("^lib/") and code.isCode(path)
    end)
    if hasCodeElsewhere then
        table.insert(folders.lib, "")
    end
    lists.append(folders.bin, lists.filter(lists.append({ "" }, tables.keys(nameRules.programFolders)), function(folder)
        return hasProgram(code, folder)
    end))
    lists.append(folders.lib, lists.filter(tables.keys(nameRules.libraryFolders), function(folder)
        return code.folders[folder]
    end))
    if not code.folders["bin"] and #entryPoints.mainFiles(code, folders) == 0 then
        addOtherFolders(code, folders)
    end
    return { bin = lists.unique(folders.bin), lib = lists.unique(folders.lib) }
end

---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
---@return string[] paths of the files that are meant to be run, with those named after the repository first
function entryPoints.programs(code, folders, targetsOf)
    local isLoaded = {}
    for _, path in ipairs(code.paths) do
        for _, target in ipairs(targetsOf(path)) do
            isLoaded[target.path] = isLoaded[target.path] or target.literal.isNeeded or target.literal.isModule
        end
    end
    local namesakes = {}
    local others = {}
    for _, folder in ipairs(folders.bin) do
        for _, path in ipairs(code.codeIn(folder)) do
            local isProgram = folder == "bin" or not (isLoaded[path] or code.isModule(path) or code.isTool(path)
                or codeTraits.onlyDefinesFunctions(code.source(path)))
            if isProgram and not lists.contains({ "startup", "init" }, fileNames.command(path)) then
                table.insert(code.isNamedAsRepository(path) and namesakes or others, path)
            end
        end
    end
    return lists.append(namesakes, others)
end

---@param code PackageCode
---@param folders EntryPoints
---@return string? path of the file that a boot would run
function entryPoints.startup(code, folders)
    for _, folder in ipairs(folders.bin) do
        for _, name in ipairs({ "startup", "startup.lua" }) do
            if code.files[fileNames.join(folder, name)] then
                return fileNames.join(folder, name)
            end
        end
    end
end

return entryPoints
