-- Loads packages' modules for a program. Within one program, each package gets a scope: its own `require` and
-- `package`, with the program's globals. That is how two versions of one library load side by side.
local moduleSearch = require("layer.module_search")
local packageList = require("layer.package_list")
local programs = require("layer.programs")
local tables = require("util.tables")

local moduleScopes = {}

---One run of a program.
---@class Program
---@field environment table
---@field public package table its own `package` table
---@field scopes table<string, table> by a package's id, the environment in which its modules run

local api = grin
-- The metatable that each environment had when it was dealt with, or true if it had none.
local knownEnvironments = setmetatable({}, { __mode = "kv" })
-- The program that each `package` table serves. Its searcher keeps the program alive, so the values can be weak too.
local programsByPackageTable = setmetatable({}, { __mode = "kv" })

local function scopeOf(program, package)
    local scope = program.scopes[package.id]
    if not scope then
        scope = programs.addRequire({}, package.at or package.path)
        scope._ENV = scope
        setmetatable(scope, { __index = program.environment, __newindex = program.environment })
        moduleScopes.addSearcher(scope, scope.package, package, program)
        moduleScopes.markSeen(scope)
    end
    return scope
end

-- Libraries tell being required from being run by the name of their caller, which a tail call would lose.
local function requireIn(environment, name)
    return (environment.require(name))
end

---What a searcher returns for a module's file. Raises an error if the file does not compile.
---@param path string
---@param environment table
---@return function loader
---@return string path
function moduleScopes.loaderOf(path, environment)
    local chunk, problem = loadfile(path, nil, environment)
    if not chunk then
        error(problem, 0)
    end
    return chunk, path
end

local function findLoader(environment, owner, program, name)
    local package, path, ownName = moduleSearch.find(owner, name)
    if not package or not path then
        return nil
    elseif owner and package.id == owner.id and ownName == name then
        return moduleScopes.loaderOf(path, environment)
    end
    return function()
        return requireIn(scopeOf(program, package), ownName)
    end, path
end

---Notes that an environment has been dealt with. That holds until it gets another metatable, as `os.run` gives it.
---@param environment table
---@return boolean isNew
function moduleScopes.markSeen(environment)
    local metatable = getmetatable(environment) or true
    local isNew = knownEnvironments[environment] ~= metatable
    knownEnvironments[environment] = metatable
    return isNew
end

---Puts some globals between an environment and what it inherits.
---@param environment table
---@param globals table
function moduleScopes.inherit(environment, globals)
    local metatable = getmetatable(environment) or {}
    setmetatable(globals, { __index = metatable.__index })
    setmetatable(environment, tables.merge(metatable, { __index = globals }))
end

---@param packageTable table?
---@return Program? program that this `package` table serves, once it has Grin's searcher
function moduleScopes.programOf(packageTable)
    return packageTable and programsByPackageTable[packageTable]
end

---`grin.require`, as the code of `owner` sees it.
---@param program Program? nil for code that is in no program, such as an API, which gets one for the call
---@param owner ListedPackage?
---@param packageName string
---@param name string
---@return any module
function moduleScopes.requireFrom(program, owner, packageName, name)
    api.expect("string", name)
    if not program then
        local environment = programs.addRequire(setmetatable({}, { __index = _G }), "")
        program = moduleScopes.addSearcher(environment, environment.package)
    end
    local qualified = moduleSearch.qualify(owner, packageName)
    local id = api.packageFromExecutable(api.getFromPackage(qualified, "init.lua"))
    -- A package with `--at` may share its folder, so it is known only by its name.
    for _, placed in ipairs(packageList.active()) do
        if placed.at and (placed.id == qualified or placed.name:lower() == qualified:lower()) then
            id = placed.id
        end
    end
    local package = packageList.find(id)
    if not package then
        -- Grin's own package is in no list, and its libraries are APIs.
        local library = api.getPackageAPI(packageName, name)
        if not library then
            error(packageName .. " is not installed", 0)
        end
        return library
    end
    local path, ownName = moduleSearch.inPackage(package, name, package)
    if not path then
        error(("module '%s' not found in %s"):format(name, id), 0)
    end
    return requireIn(scopeOf(program, package), ownName)
end

---Puts a `grin` that knows its caller between a package's environment and what that inherits.
---@param environment table
---@param owner ListedPackage
---@param program Program?
function moduleScopes.addApiView(environment, owner, program)
    local view = setmetatable({
        getPackageAPI = function(name, ...)
            return api.getPackageAPI(moduleSearch.qualify(owner, name), ...)
        end,
        require = function(...)
            return moduleScopes.requireFrom(program, owner, ...)
        end,
    }, { __index = api, __newindex = api })
    if type(getmetatable(environment)) == "table" then
        moduleScopes.inherit(environment, { grin = view })
        rawset(environment, "__package", owner.id)
    end
end

local function searchPathOf(package)
    local path = ""
    for _, folder in ipairs(package.lib) do
        path = path .. ("%s/?;%s/?.lua;%s/?/init.lua;"):format(folder, folder, folder)
    end
    return path
end

---Lets an environment's `require` find the installed packages' modules.
---@param environment table
---@param packageTable table its `package`
---@param owner ListedPackage? the package whose code runs in it
---@param program Program? nil if the environment is that of a new program
---@return Program
function moduleScopes.addSearcher(environment, packageTable, owner, program)
    program = program or { environment = environment, package = packageTable, scopes = {} }
    programsByPackageTable[packageTable] = program
    if owner then
        program.scopes[owner.id] = environment
        packageTable.path = searchPathOf(owner) .. packageTable.path
        moduleScopes.addApiView(environment, owner, program)
    end
    table.insert(packageTable.loaders, function(name)
        local loader, path = findLoader(environment, owner, program, name)
        if not loader then
            packageList.refresh()
            loader, path = findLoader(environment, owner, program, name)
        end
        -- Last of all, a library may ask for a module of the program that uses it.
        local isLibrary = program.package ~= packageTable
        local searchpath = program.package.searchpath or packageTable.searchpath
        if not loader and isLibrary and searchpath(name, program.package.path) then
            loader = function()
                return requireIn(program.environment, name)
            end
        end
        return loader, path or ("no installed package has '" .. name .. "'")
    end)
    return program
end

return moduleScopes
