-- Finds the file or folder of a package that a literal in its code means. The code was written for wherever its author
-- keeps the files, so a path is tried as it is, then without its leading folders, then at the end of any file's path.
local codeTraits = require("infer.code_traits")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local strings = require("util.strings")
local task = require("task")

local pathLocator = {}

---What a literal means.
---@class Target
---@field literal Literal
---@field spelled string the path as the code spells it, cleaned
---@field path string the file or folder of the package
---@field isFoundAnyway boolean? whether `require` finds it with no help from the layout
---@field rootName string? the first part of a module's name, if that stands for the library folder itself

---What one search is about.
---@class PathSearch
---@field code PackageCode
---@field libraryFolders string[]
---@field isForeign fun(name: string): any tells the first parts of module names that belong to other packages
---@field file string where the literal stands
---@field incompletePrefixes table<string, true>? kept once it is known, as each literal of the file may ask
---@field namesOwnCode boolean? likewise
---@field handlesFiles boolean? likewise

local SIGNS_OF_PLAYERS_FILES = { "fs.exists", '"w', "'w", "settings." }

---@param literal Literal
---@return string path a module's dots are slashes, and leading `..` are dropped
function pathLocator.spelledPath(literal)
    local text = literal.isModule and literal.text:gsub("%.", "/") or literal.text
    local names = {}
    for name in text:gmatch("[^/]+") do
        if name:find("[^. ]") then
            names[#names + 1] = strings.trim(name)
        end
    end
    return table.concat(names, "/")
end

---@param modulePath string
---@return boolean? whether every computer has that module
function pathLocator.isBuiltIn(modulePath)
    return nameRules.builtInModules[fileNames.firstPart(modulePath):lower()]
end

local function hasSlash(text)
    return text:find("/", 1, true) ~= nil
end

local function isRelativeModule(literal)
    return literal.isModule and not literal.text:find("^[./]")
end

local function endingsFor(literal)
    if literal.isModule then
        return { "", ".lua", "/init.lua" }
    end
    return (literal.namesCode or hasSlash(literal.text)) and { "", ".lua" } or { "" }
end

-- The file or folder at a path, with the endings that the literal's call would add or that its installer drops.
local function find(code, path, literal)
    if path == "" then
        return nil
    end
    local exact = path
    if literal.namesCode or hasSlash(literal.text) then
        exact = code.spelling(path)
    end
    if code.folders[exact] and (literal.isPrefix or not literal.namesCode) then
        return exact
    elseif literal.isPrefix and literal.use ~= "run" then
        return nil
    end
    for _, ending in ipairs(endingsFor(literal)) do
        local found = ending == "" and exact or ending ~= "" and code.spelling(path .. ending)
        if code.files[found] then
            return found
        end
    end
end

local function asSpelled(search, literal, spelled)
    local beside = fileNames.folder(search.file)
    local bases = lists.concat({ "", beside }, search.libraryFolders)
    if literal.isModule then
        bases = lists.concat(search.libraryFolders, { beside, "" })
    end
    -- The author may copy any folder above the file to the top of a disk.
    local above = fileNames.folder(beside)
    while above ~= "" do
        bases[#bases + 1] = above
        above = fileNames.folder(above)
    end
    for _, base in ipairs(bases) do
        local wanted = fileNames.join(base, spelled)
        local path = find(search.code, wanted, literal)
        -- A module that requires its own name wants another of that name.
        if path and not (literal.isModule and path == search.file) then
            local isSearched = lists.contains(search.libraryFolders, base)
                or (base == beside and not search.code.isModule(search.file))
            local isFoundAnyway = isRelativeModule(literal) and isSearched and strings.startsWith(path, wanted)
            return { spelled = spelled, path = path, isFoundAnyway = isFoundAnyway }
        end
    end
end

local function prefixesOfLackingModules(search)
    local prefixes = {}
    for _, other in ipairs(search.code.literals(search.file)) do
        local spelled = other.use == "require" and not other.isPrefix and pathLocator.spelledPath(other)
        local first = spelled and spelled:match("^([^/]*)/")
        if spelled and first and #search.code.named(fileNames.name(spelled) .. ".lua") == 0
            and not asSpelled(search, other, spelled:sub(#first + 2)) then
            prefixes[first] = true
        end
        task.pause()
    end
    return prefixes
end

-- A first part of module names does not mean this package if another package provides it, or if the file requires a
-- module under it that this package lacks.
local function isPrefixOfOwnModules(search, first)
    if nameRules.moduleFolders[first:lower()] then
        return true
    end
    search.incompletePrefixes = search.incompletePrefixes or prefixesOfLackingModules(search)
    return not search.incompletePrefixes[first] and not search.isForeign(first)
end

-- Code that neither writes a file nor asks whether one exists can only be reading what was installed with it.
local function handlesPlayersFiles(search)
    if search.handlesFiles == nil then
        search.handlesFiles = codeTraits.containsAny(search.code.source(search.file), SIGNS_OF_PLAYERS_FILES)
    end
    return search.handlesFiles
end

local function withoutLeadingFolders(search, literal, spelled)
    local first = fileNames.firstPart(spelled)
    local isOwnName = hasSlash(spelled) and fileNames.areAlike(first, search.code.repo)
    for start in spelled:gmatch("/()") do
        local rest = spelled:sub(start)
        -- A file such as /etc/app/config is the player's own, and not the package's module of that name.
        local isPlayersFile = not isOwnName and not literal.namesCode
            and nameRules.commonNames[rest:lower():match("^[^.]*")]
            and (not rest:find("%.") or handlesPlayersFiles(search))
        local target = not isPlayersFile and asSpelled(search, literal, rest)
        if target and not isRelativeModule(literal) then
            local isTopFolder = literal.isModule and start == #first + 2 and fileNames.extends(first, search.code.repo)
            return { spelled = spelled, path = target.path, rootName = isTopFolder and first }
        elseif target and not isOwnName and not isPrefixOfOwnModules(search, first) then
            return nil
        elseif target then
            local isRootName = target.isFoundAnyway and start == #first + 2
                and not nameRules.moduleFolders[first:lower()]
            local rootName = isRootName and first
            return { spelled = spelled, path = target.path, isFoundAnyway = isRootName, rootName = rootName }
        end
    end
end

-- A folder that only holds the player's data has no literal beside it that names the package's own code.
local function namesCodeAtTop(code, file)
    return lists.any(code.literals(file), function(other)
        local path = pathLocator.spelledPath(other)
        return not other.isModule and path ~= "" and path ~= file and (code.isCode(path) or #code.codeIn(path) > 0)
    end)
end

-- A name like the repository's may be the folder that its installer makes, which is the package's top.
local function asOwnFolder(search, literal, spelled)
    local couldBeFolder = literal.isModule or literal.isPrefix or literal.namesFolder
    if not couldBeFolder or not fileNames.areAlike(fileNames.name(spelled), search.code.repo) then
        return nil
    elseif literal.isModule and not literal.isPrefix then
        local init = asSpelled(search, literal, "init")
        if init then
            init.spelled = spelled
            init.rootName = init.isFoundAnyway and spelled
        end
        return init
    end
    local isWrittenAsPath = hasSlash(literal.text) or literal.text:find("^%.")
        or (literal.namesFolder and search.code.source(search.file):find("fs.combine", 1, true))
    if isWrittenAsPath and search.namesOwnCode == nil then
        search.namesOwnCode = namesCodeAtTop(search.code, search.file)
    end
    if literal.isModule or (isWrittenAsPath and search.namesOwnCode) then
        return { spelled = spelled, path = "" }
    end
end

-- An installer may sort files into other folders. Then one file has the name, below a folder that the code spells. If
-- it gathers them in a folder such as `lib`, a module anywhere will do, unless another package is known by that name.
local function movedModule(search, spelled)
    local name = fileNames.name(spelled)
    local isGathered = nameRules.moduleFolders[fileNames.folder(spelled)] and not search.isForeign(name)
    local found = lists.filter(search.code.named(name .. ".lua"), function(path)
        return path ~= search.file and (fileNames.passesThrough(path, fileNames.firstPart(spelled))
            or isGathered and search.code.isModule(path))
    end)
    return #found == 1 and found[1]
end

local function shortestEndingIn(search, endings)
    local best
    for _, ending in ipairs(endings) do
        for _, path in ipairs(search.code.named(fileNames.name(ending))) do
            if fileNames.endsWith(path, ending) and path ~= search.file and (not best or #path < #best) then
                best = path
            end
        end
    end
    return best
end

-- The code may extend `package.path`, or its installer may move files, so any folder will do at last. A module of
-- settings that the player is meant to make from a sample is that sample until then.
local function byEnding(search, literal, spelled)
    local wanted = (literal.isModule and spelled or fileNames.name(spelled)):lower()
    local best = shortestEndingIn(search, lists.map(endingsFor(literal), function(ending)
        return wanted .. ending
    end))
    if not best and literal.isModule then
        best = movedModule(search, spelled) or shortestEndingIn(search, fileNames.samplesOf(wanted))
    elseif not best and spelled:find("%.lua$") then
        local target = asSpelled(search, literal, fileNames.command(spelled))
        best = target and target.path ~= search.file and target.path
    end
    return best and { spelled = spelled, path = best }
end

local function locatePath(search, literal, spelled)
    return asSpelled(search, literal, spelled)
        or withoutLeadingFolders(search, literal, spelled)
        or asOwnFolder(search, literal, spelled)
        or (literal.isNeeded and not literal.isPrefix and byEnding(search, literal, spelled))
end

local function locate(search, literal)
    local spelled = pathLocator.spelledPath(literal)
    local isBuiltIn = literal.isModule and pathLocator.isBuiltIn(spelled) and not search.code.folders["cc"]
    if isBuiltIn or spelled:find("^rom/") then
        return literal.isModule and asSpelled(search, literal, spelled)
    end
    local target = locatePath(search, literal, spelled)
    if not target and literal.isPrefix and hasSlash(spelled) and not literal.text:find("/$") then
        -- What the code adds completes a file's name, so the literal names the folder of that file.
        target = locatePath(search, literal, fileNames.folder(spelled))
    end
    if not target and literal.use == "run" and spelled:find(" ") then
        target = locatePath(search, literal, spelled:match("^[^ ]*"))
    end
    return target
end

---Gives the targets of a file's literals as a list, in their order, and also by literal.
---@alias Locator fun(file: string): Target[]

---@param code PackageCode
---@param libraryFolders string[]
---@param isForeign fun(name: string): any
---@return Locator
function pathLocator.new(code, libraryFolders, isForeign)
    local targetsByFile = {}
    return function(file)
        local targets = targetsByFile[file]
        if not targets then
            targets = {}
            local search = { code = code, libraryFolders = libraryFolders, isForeign = isForeign, file = file }
            for _, literal in ipairs(code.literals(file)) do
                local target = locate(search, literal)
                if target then
                    target.literal = literal
                    targets[#targets + 1] = target
                    targets[literal] = target
                end
                task.pause()
            end
            targetsByFile[file] = targets
        end
        return targets
    end
end

return pathLocator
