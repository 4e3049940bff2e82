-- Tells what a file is from its name alone: an installer, a licence, clutter, or the repository's namesake. The top of
-- a package is the empty path.
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local strings = require("util.strings")
local tables = require("util.tables")

local fileNames = {}

---@param path string
---@return string
function fileNames.withoutLua(path)
    return (path:gsub("%.lua$", ""))
end

---@param path string
---@return string name without its folder
function fileNames.name(path)
    return path:match("^.*/(.*)") or path
end

---@param path string
---@return string command what is typed to run the file, or to require it
function fileNames.command(path)
    return fileNames.withoutLua(fileNames.name(path))
end

---@param path string
---@return string folder that holds it
function fileNames.folder(path)
    return path:match("^(.*)/") or ""
end

---@param path string
---@return string name of the file or folder at the top that the path starts with
function fileNames.firstPart(path)
    return path:match("^[^/]*")
end

---@param path string of a module
---@return string root its first part, without ".lua"
function fileNames.root(path)
    return fileNames.withoutLua(fileNames.firstPart(path))
end

---@param path string of a module
---@return string path without the folder that the code keeps its libraries in: `app/lib/gui/x` is `gui/x`
function fileNames.belowModuleFolder(path)
    for folder, rest in path:gmatch("([^/]+)/()") do
        if nameRules.moduleFolders[folder:lower()] then
            return path:sub(rest)
        end
    end
    return path
end

---@param folder string
---@param path string
---@return string
function fileNames.join(folder, path)
    if folder == "" or path == "" then
        return folder .. path
    end
    return folder .. "/" .. path
end

---@param path string
---@param ending string in lower case
---@return boolean whether the last parts of the path are those, in any letter case
function fileNames.endsWith(path, ending)
    return ("/" .. path:lower()):sub(-#ending - 1) == "/" .. ending
end

---@param path string
---@param folder string
---@return boolean whether some part of the path has the folder's name, wherever the code thinks that the folder is
function fileNames.passesThrough(path, folder)
    return ("/" .. path .. "/"):find("/" .. fileNames.name(folder) .. "/", 1, true) ~= nil
end

local function withoutMinMark(stem)
    return stem:match("^(.*)[._-]min$") or stem:match("^(.*)[._-]minified$") or stem
end

---Drops a version and a mark of minifying from a Lua file's name: `x-1.2.min.lua` is `x.lua`.
---@param name string
---@return string
function fileNames.plain(name)
    local stem = name:match("^(.*)%.lua$")
    if not stem then
        return name
    end
    stem = withoutMinMark(stem):gsub("[_-]v?%d+%.[%d.]*%d$", "")
    stem = withoutMinMark(stem)
    return stem == "" and name or stem .. ".lua"
end

local function wordsOf(name)
    return strings.findAll(name:lower(), "[a-z0-9]+")
end

-- A name without its letter case, its punctuation, and the longest affix at each end.
local function coreOf(name)
    local core = table.concat(wordsOf(name))
    for _, isAtStart in ipairs({ true, false }) do
        local longest = 0
        for affix in pairs(nameRules.affixes) do
            if #core > #affix + 1 and affix == (isAtStart and core:sub(1, #affix) or core:sub(-#affix)) then
                longest = math.max(longest, #affix)
            end
        end
        core = isAtStart and core:sub(longest + 1) or core:sub(1, #core - longest)
    end
    return core
end

---@param first string
---@param second string
---@return boolean whether the names are the same but for letter case, punctuation and an affix such as "CC-" or "lib"
function fileNames.areAlike(first, second)
    local core = coreOf(first)
    return core ~= "" and core == coreOf(second)
end

---@param name string
---@param repo string
---@return boolean whether the name is like the repository's, or like that with more added, as in `name_engine`
function fileNames.extends(name, repo)
    return coreOf(repo) ~= "" and strings.startsWith(coreOf(name), coreOf(repo))
end

---@param module string a module's path
---@return string[] paths that a sample of it may end with, such as `config.example.lua` for `config`
function fileNames.samplesOf(module)
    local paths = {}
    for _, word in ipairs(tables.keys(nameRules.samples)) do
        for mark in (".-_"):gmatch(".") do
            lists.append(paths, { module .. mark .. word .. ".lua", word .. mark .. module .. ".lua" })
        end
        paths[#paths + 1] = module .. ".lua." .. word
    end
    return paths
end

---@param path string
---@param wanted table<string, true>
---@param repo string
---@return boolean whether the file's name holds one of the words, and does not owe it to the repository's own name
function fileNames.hasWord(path, wanted, repo)
    return lists.any(wordsOf(fileNames.command(path)), function(word)
        return wanted[word] and not lists.contains(wordsOf(repo), word)
    end)
end

---@param path string
---@param repo string
---@return boolean
function fileNames.isInstaller(path, repo)
    return fileNames.hasWord(path, nameRules.installers, repo)
        or (fileNames.command(path):lower():find("install") ~= nil and not repo:lower():find("install"))
end

---@param path string
---@return boolean
function fileNames.isLicence(path)
    return not path:find("%.lua$") and fileNames.hasWord(path, nameRules.licences, "")
end

---@param folder string
---@param names table<string, true>
---@return boolean whether it, or a folder above it, has one of the names
function fileNames.hasFolderIn(folder, names)
    return lists.any(strings.findAll(folder:lower(), "[^/]+"), function(name)
        return names[name]
    end)
end

---@param path string
---@return boolean whether it lies in a folder of documentation, tests or examples; Grin's own folders never count
function fileNames.isInClutterFolder(path)
    local isConventional = path:find("^bin/") or path:find("^lib/") or path:find("^help/")
    return not isConventional and fileNames.hasFolderIn(fileNames.folder(path), nameRules.clutterFolders)
end

---@param path string
---@return boolean whether it is a picture, a page, a test or a developer's tool, by its own name
function fileNames.isClutterFile(path)
    local name = fileNames.name(path):lower()
    local extension = name:match("%.([^.]*)$")
    ---@type boolean|integer|nil
    local isClutter = nameRules.documents[name] and name ~= "version"
    if extension then
        isClutter = nameRules.clutterExtensions[extension]
            or name:find("^readme%.") or name:find("^%.luarc%.") or name:find("_spec%.lua$") or name == "example.lua"
    end
    return isClutter and not fileNames.isLicence(path) and not path:find("^help/") or false
end

return fileNames
