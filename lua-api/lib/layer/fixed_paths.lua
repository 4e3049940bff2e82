-- Lets a package's code find its own files under the paths that it spells, such as `os.loadAPI("lib/f")`. It changes
-- only the environments in which that code runs, never a global, and is loaded only when such a package runs.
local disk = require("util.disk")
local lists = require("util.lists")
local moduleScopes = require("layer.module_scopes")
local moduleSearch = require("layer.module_search")
local pathLookup = require("layer.path_lookup")
local pathViews = require("layer.path_views")
local plainFs = require("layer.plain_fs")
local strings = require("util.strings")
local tables = require("util.tables")

local fixedPaths = {}

---@class PackageRun
---@field standIns table<any, any> by the real value
---@field foreignChunks table<string, true> the names of the player's chunks that the package has loaded
---@field lastOpened string? the file that it last opened for reading
---@field arguments table? the `arg` of its program

local SEARCHED_FROM_THE_ROOT = "/?;/?.lua;/?/init.lua;"
-- The searcher of `package.preload` stays the first.
local SEARCHER_POSITION = 2

local rules = tables.copy(require("layer.path_rules"))
-- The key under which a metatable or a list of searchers holds the ids of the packages that it serves.
local SERVED = {}

-- An environment may raise an error for a name that it lacks.
local function tableIn(environment, name)
    local _, value = pcall(function()
        return environment[name]
    end)
    return type(value) == "table" and value or nil
end

local function newRun(package, environment)
    local run = {
        package = package,
        root = plainFs.combine(package.at or package.path, ""),
        paths = package.layout.paths or {},
        shell = pathViews.unwrap(tableIn(environment, "shell")),
        arguments = tableIn(environment, "arg"),
        typed = {},
        standIns = {},
        foreignChunks = {},
    }
    for _, argument in ipairs(run.arguments or {}) do
        pathLookup.noteTyped(run, argument)
    end
    return run
end

-- A global that the program has defined itself, such as its own `settings`, gets no stand-in.
local function standInFor(run, name, value)
    if name == "shell" or name == "multishell" or pathViews.unwrap(value) == rawget(_G, name) then
        return pathViews.wrap(run, value, rules[name], _G, name)
    end
    return value
end

-- A module's file below a fixed path. Where the disk has that path too, it is the file on the disk.
local function findModule(run, packageTable, name)
    local stem = name:gsub("%.", "/")
    if not stem:find("^/") and packageTable.searchpath(name, packageTable.path) then
        return nil
    end
    for _, template in ipairs(strings.findAll(SEARCHED_FROM_THE_ROOT .. packageTable.path, "[^;]+")) do
        local path = template:gsub("%?", { ["?"] = stem })
        local shipped = pathLookup.find(run, path, true)
            or not template:find("^/") and pathLookup.find(run, fs.combine(run.root, path), true)
        if shipped then
            return template:find("^/") and lists.find({ path, path .. ".lua" }, plainFs.isFile) or shipped
        elseif plainFs.isFile(path) and pathLookup.find(run, fs.getDir(path)) then
            return path
        end
    end
end

-- The game's `require` needs a reason from every searcher that fails.
local function notIn(run)
    return nil, "no file in " .. run.package.name
end

local function romModuleName(path)
    return (path:gsub("%.lua$", ""):gsub("/", "."):gsub("^%.?rom%.modules%.main%.", ""))
end

local function addSearcher(run, environment, packageTable)
    local served = packageTable.loaders[SERVED] or {}
    if served[run.package.id] then
        return
    end
    served[run.package.id] = true
    packageTable.loaders[SERVED] = served
    table.insert(packageTable.loaders, SEARCHER_POSITION, function(name)
        local romName = romModuleName(name)
        local rule = romName:find("^cc%.") and rules[romName]
        local path = rule and packageTable.searchpath(name, packageTable.path)
        if path then
            return function()
                return pathViews.wrap(run, moduleScopes.loaderOf(path, environment)(name, path), rule)
            end
        end
        path = pathViews.isOwnCall(run) and findModule(run, packageTable, name)
        if path then
            pathViews.caller = run
            return moduleScopes.loaderOf(path, environment)
        end
        return notIn(run)
    end)
end

local function addView(run, environment)
    for name in pairs(rules) do
        rawset(environment, name, standInFor(run, name, pathViews.unwrap(rawget(environment, name))))
    end
    local metatable = getmetatable(environment)
    local served = type(metatable) == "table" and metatable.__index and tables.copy(metatable[SERVED])
    if not served or served[run.package.id] then
        return
    end
    served[run.package.id] = true
    local parent = metatable.__index
    local isFunction = type(parent) == "function"
    local function index(_, name)
        local value
        if isFunction then
            value = parent(environment, name)
        else
            value = parent[name]
        end
        return rules[name] and standInFor(run, name, value) or value
    end
    setmetatable(environment, tables.merge(metatable, { __index = index, [SERVED] = served }))
end

-- The globals themselves must stay as they are, so code that would run in them gets a table that passes all on to them.
local function withView(run, environment)
    if environment == nil or environment == _G then
        environment = setmetatable({}, {
            __index = _G,
            __newindex = function(_, name, value)
                _G[name] = pathViews.unwrap(value)
            end,
        })
    end
    if type(environment) == "table" then
        addView(run, environment)
    end
    return environment
end

-- A shell or an editor reads the player's program and loads it as text, under any name.
local function isPlayersChunk(run, chunk, name)
    local opened = run.lastOpened
    return type(name) == "string" and pathViews.isForeign(run, name)
        or type(opened) == "string" and pathViews.isForeign(run, opened) and disk.read(opened) == chunk
end

function rules.load(run, original, chunk, name, mode, environment)
    if not isPlayersChunk(run, chunk, name) then
        return original(chunk, name, mode, withView(run, environment))
    end
    local loaded, problem = original(chunk, name, mode, environment)
    if loaded then
        run.foreignChunks[debug.getinfo(loaded, "S").source] = true
    end
    return loaded, problem
end

function rules.loadstring(run, _, text, name)
    return rules.load(run, load, text, name)
end

function rules.setfenv(run, original, target, environment)
    local isLevel = type(target) == "number" and target > 0
    local code = isLevel and debug.getinfo(target + 1, "f") or { func = target }
    if type(code.func) == "function" and pathViews.isForeign(run, debug.getinfo(code.func, "S").source) == false then
        environment = environment and withView(run, environment)
    end
    return original(code.func, environment)
end

rules["cc.require"] = {
    make = function(run, original, environment, folder)
        local require, packageTable = original(environment, folder)
        addSearcher(run, environment, packageTable)
        table.insert(packageTable.loaders, function(name)
            local _, path = moduleSearch.find(run.package, name)
            if path and pathViews.isOwnCall(run) then
                return moduleScopes.loaderOf(path, environment)
            end
            return notIn(run)
        end)
        return require, packageTable
    end,
}

local readsFile = rules.dofile

function rules.dofile(run, original, path)
    if type(path) == "string" and romModuleName(path) == "cc.require" then
        return pathViews.wrap(run, original(path), rules["cc.require"])
    end
    return readsFile(run, original, path)
end

---Gives a package's fixed paths to an environment in which its code is about to run.
---@param package ListedPackage
---@param environment table? nil for the globals
---@param packageTable table? the environment's `package`
---@return table environment the one to use
function fixedPaths.attach(package, environment, packageTable)
    local run = pathViews.caller
    local arguments = tableIn(environment, "arg")
    if not run or run.package.id ~= package.id or arguments and arguments ~= run.arguments then
        run = newRun(package, environment)
    end
    -- An operating system may have a `require` of its own design, which opens its files by itself.
    if packageTable and packageTable.searchpath then
        addSearcher(run, environment, packageTable)
    end
    return withView(run, environment)
end

return fixedPaths
