-- Writes what was inferred about a package as the fields of a lock's `layout`. It leaves out whatever the conventions
-- already give, so a package that follows them has no layout at all.
local codeTraits = require("infer.code_traits")
local entryPoints = require("infer.entry_points")
local fileNames = require("infer.file_names")
local json = require("format.json")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local tables = require("util.tables")

local layoutWriter = {}

local function toText(path)
    return path == "" and "." or path
end

local function unlessEmpty(items)
    if not tables.isEmpty(items) then
        return items
    end
end

---Lists what the download has and the package lacks. A folder that goes whole is listed once.
---@param layout PackageLayout
---@param code PackageCode
---@param download PackageCode
function layoutWriter.addOmissions(layout, code, download)
    local isOmitted = {}
    for _, path in ipairs(download.paths) do
        if not code.files[path] then
            while not code.folders[fileNames.folder(path)] do
                path = fileNames.folder(path)
            end
            isOmitted[path] = true
        end
    end
    layout.omit = unlessEmpty(tables.keys(isOmitted))
end

-- The modules that lie beside a program for its own use. If the package is that program, all of them are; otherwise
-- only those with a name that any program might have.
local function privateModules(code, folders, programs)
    local isApplication = #programs > 0 and code.isNamedAsRepository(programs[1])
    local modules = {}
    for _, folder in ipairs(folders.bin) do
        local searched = lists.contains(folders.lib, folder) and code.codeIn(folder) or {}
        lists.append(modules, lists.filter(searched, function(path)
            local name = fileNames.command(path)
            return not code.isNamedAsRepository(path) and name ~= "init"
                and (isApplication or nameRules.commonNames[name:lower()])
        end))
    end
    return modules
end

---Adds the folders, the programs and the startup. A repository's `startup` is usually meant for a computer that does
---nothing else, so it is off. One that was packed into an asset, or lies in `bin`, was meant for Grin.
---@param layout PackageLayout
---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
---@param isSourceArchive boolean
---@param keepsStartupOn boolean
function layoutWriter.addEntryPoints(layout, code, folders, targetsOf, isSourceArchive, keepsStartupOn)
    local conventional = entryPoints.conventional(code)
    local startup = entryPoints.startup(code, folders)
    local isOff = startup and not (startup == entryPoints.startup(code, conventional)
        and (startup:find("^bin/") or not isSourceArchive or keepsStartupOn))
    if isOff or not json.same(folders.bin, conventional.bin) then
        layout.bin = lists.map(folders.bin, toText)
        layout.startup = startup
        layout.startupOff = isOff or nil
    end
    if not json.same(folders.lib, conventional.lib) then
        layout.lib = lists.map(folders.lib, toText)
    end
    local isPackedLibrary = not isSourceArchive and code.folders["lib"] and #code.codeIn("") == 0
    if not json.same(folders.bin, { "bin" }) and not isPackedLibrary then
        layout.programs = entryPoints.programs(code, folders, targetsOf)
        if #layout.programs > 0 or startup then
            layout.private = unlessEmpty(privateModules(code, folders, layout.programs))
        end
    end
end

local function isCoveredByFolder(code, paths, spelled)
    local key = fileNames.folder(spelled)
    while key ~= "" do
        if code.folders[paths[key]] then
            return fileNames.join(paths[key], spelled:sub(#key + 2)) == paths[spelled]
        end
        key = fileNames.folder(key)
    end
end

-- Code that asks whether `startup` is a folder, or spells a path inside it, knows that it may be one.
local function takesStartupForFile(code, file)
    local spellsIt = false
    for _, literal in ipairs(code.literals(file)) do
        if literal.text:find("^/?startup/") then
            return false
        end
        spellsIt = spellsIt or literal.text:find("^/?startup$")
    end
    return spellsIt and codeTraits.writesFilesWithoutStartupCheck(code.source(file))
end

---Adds the paths that the code spells, and the names that it has for its own library folder.
---@param layout PackageLayout
---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
function layoutWriter.addFixedPaths(layout, code, folders, targetsOf)
    local paths = {}
    local names = {}
    local writesStartup
    for _, file in ipairs(code.paths) do
        local isIdleTool = code.isTool(file)
            and (code.source(file):find("http", 1, true) or not lists.contains(folders.bin, fileNames.folder(file)))
        writesStartup = writesStartup or (not isIdleTool and takesStartupForFile(code, file))
        for _, target in ipairs(isIdleTool and {} or targetsOf(file)) do
            if target.rootName and target.rootName:lower() ~= code.repo:lower() then
                names[target.rootName] = true
            end
            -- A program's own name in its code is for its usage line, or for updating itself.
            if not target.isFoundAnyway and (target.path ~= file or target.literal.namesCode) then
                paths[target.spelled] = paths[target.spelled] or target.path
            end
        end
    end
    local written = {}
    for spelled, path in pairs(paths) do
        if not isCoveredByFolder(code, paths, spelled) then
            written[spelled] = toText(path)
        end
    end
    layout.writesStartup = writesStartup and not paths.startup or nil
    layout.paths = unlessEmpty(written)
    layout.names = unlessEmpty(tables.keys(names))
end

return layoutWriter
