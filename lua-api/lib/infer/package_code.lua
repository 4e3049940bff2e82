-- The files of one package, with what inference has read of them. A file is read and scanned when it is first asked
-- about, and only once. The top of the package is the empty path.
local codeScanner = require("infer.code_scanner")
local codeTraits = require("infer.code_traits")
local entries = require("format.entries")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local tables = require("util.tables")
local task = require("task")

local packageCode = {}

-- A larger file would fill a computer's whole disk. It is taken for data, and is not read.
local LARGEST_SCANNED = 1000000

-- With these two, no package makes inference take long or fill the memory. Both are far above real use.
local MOST_CODE_SCANNED = 8000000
local MOST_OF_ONE_NAME = 200

local function findUnread(filesByPath)
    local isUnread = {}
    local scanned = 0
    for _, path in ipairs(tables.keys(filesByPath)) do
        local size = filesByPath[path].size
        isUnread[path] = size > LARGEST_SCANNED
        if not isUnread[path] and (path:find("%.lua$") or not path:find("%.[^/]*$")) then
            scanned = scanned + size
            isUnread[path] = scanned > MOST_CODE_SCANNED
        end
    end
    return isUnread
end

local function addTo(map, key, item)
    map[key] = map[key] or {}
    table.insert(map[key], item)
end

-- The questions about one file. Each remembers its answers, for the package and for every selection of its files.
local function newQuestions(filesByPath, repo)
    local questions = {}
    local isUnread = findUnread(filesByPath)
    local function remember(name, answer)
        local answers = {}
        questions[name] = function(path)
            if answers[path] == nil then
                answers[path] = answer(path) or false
                task.pause()
            end
            return answers[path]
        end
    end
    remember("source", function(path)
        local file = filesByPath[path]
        if isUnread[path] then
            return ""
        end
        -- Kept on the entry, the contents need not be inflated again when the file is written.
        entries.preload({ file })
        return file.read()
    end)
    -- Older programs have no extension, and are told from data by their contents.
    remember("isLua", function(path)
        local name = fileNames.name(path)
        if name:find(".", 1, true) then
            return name:find("%.lua$") ~= nil
        elseif nameRules.documents[name:lower()] or fileNames.isLicence(path) then
            return false
        end
        local source = questions.source(path)
        return (path == "bin/" .. name or codeTraits.containsAny(source, { "(", "return", "print" }))
            and not source:find("^#! ?/") and not source:find("\0", 1, true)
    end)
    remember("literals", function(path)
        return questions.isLua(path) and codeScanner.literals(questions.source(path)) or {}
    end)
    remember("isModule", function(path)
        return codeTraits.returnsValue(questions.source(path))
    end)
    remember("isNamedAsRepository", function(path)
        return fileNames.areAlike(fileNames.command(path), repo)
    end)
    remember("isInstaller", function(path)
        return fileNames.isInstaller(path, repo)
    end)
    -- Such a file installs, builds or tests the package, and so tells nothing about how the package runs.
    remember("isTool", function(path)
        return questions.isInstaller(path) or fileNames.hasWord(path, nameRules.developerScripts, repo)
    end)
    return questions
end

local function newCode(files, repo, questions)
    ---@class PackageCode
    ---@field repo string the repository's part of the package's name
    ---@field paths string[] of every file, sorted
    ---@field files table<string, Entry> by path
    ---@field folders table<string, string[]> for each folder, the top included, the files below it at any depth
    ---@field source fun(path: string): string empty for a file that is too large to read
    ---@field literals fun(path: string): Literal[]
    ---@field isModule fun(path: string): boolean
    ---@field isNamedAsRepository fun(path: string): boolean
    ---@field isInstaller fun(path: string): boolean
    ---@field isTool fun(path: string): boolean
    local code = { repo = repo, files = {}, folders = { [""] = {} } }
    local filesByFolder = {}
    local filesByName = {}
    local spellings = {}
    for _, file in ipairs(files) do
        code.files[file.path] = file
    end
    code.paths = tables.keys(code.files)
    for _, path in ipairs(code.paths) do
        spellings[path:lower()] = path
        local name = fileNames.name(path):lower()
        if #(filesByName[name] or {}) < MOST_OF_ONE_NAME then
            addTo(filesByName, name, path)
        end
        addTo(filesByFolder, fileNames.folder(path), path)
        local folder = path
        repeat
            folder = fileNames.folder(folder)
            spellings[folder:lower()] = spellings[folder:lower()] or folder
            addTo(code.folders, folder, path)
        until folder == ""
        task.pause()
    end
    questions = questions or newQuestions(code.files, repo)

    ---@param path string
    ---@return boolean
    function code.isCode(path)
        return code.files[path] ~= nil and questions.isLua(path)
    end

    ---@param folder string
    ---@return string[] paths of the Lua files directly in it
    function code.codeIn(folder)
        return lists.filter(filesByFolder[folder], code.isCode)
    end

    ---Code written on Windows may have the letter case wrong.
    ---@param path string
    ---@return string? path of that file or folder, as the package spells it
    function code.spelling(path)
        return (code.files[path] or code.folders[path]) and path or spellings[path:lower()]
    end

    ---@param name string
    ---@return string[] paths of the files that have this name, in any folder and any letter case
    function code.named(name)
        return filesByName[name:lower()] or {}
    end

    ---@param path string
    ---@return string[] paths the file itself, or all the files below a folder
    function code.within(path)
        return code.files[path] and { path } or code.folders[path] or {}
    end

    ---@param kept table<string, any> by path
    ---@return PackageCode code the same package with only those files
    function code.only(kept)
        return newCode(lists.filter(files, function(file)
            return kept[file.path]
        end), repo, questions)
    end

    return setmetatable(code, { __index = questions })
end

---@param files Entry[]
---@param repo string
---@return PackageCode
function packageCode.new(files, repo)
    return newCode(files, repo)
end

return packageCode
