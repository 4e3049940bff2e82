-- Lets `require` find installed libraries, and shows each package the versions that it resolved to.
--
-- Every program's environment passes through the global `load` or `loadfile`, where its `package.loaders` gains a
-- searcher. Within one program, each other package gets a *scope*: its own `require` and `package`, with the program's
-- globals. That is how two versions of one library load side by side.
-- luacheck: globals os.loadAPI
local util = require("util")

local imports = {}

local api = grin
local packages, byId = {}, {}
local makeRequire

-- The environments seen so far.
local seen = setmetatable({}, { __mode = "k" })
-- The program that each `package` table serves. Its searcher keeps the program alive, so the values can be weak too.
local programs = setmetatable({}, { __mode = "kv" })

---Reads anew what is installed.
---@return table[] packages
function imports.refresh()
    packages, byId = api.list() or {}, {}
    for _, package in ipairs(packages) do
        byId[package.id] = package
    end
    return packages
end

---@return table[] packages as last read
function imports.known()
    return packages
end

---Gives an environment a fresh `require` and `package`, as the shell would.
---@param environment table
---@param folder string where relative search patterns start
---@return table environment
function imports.environment(environment, folder)
    makeRequire = makeRequire or dofile("rom/modules/main/cc/require.lua").make
    environment.require, environment.package = makeRequire(environment, folder)
    return environment
end

---Runs a file as a program, printing its error if it fails. It gets its own view of the shell, whose record of what
---is running assumes one program at a time.
---@param shell table
---@param path string with no leading slash
---@return boolean succeeded
function imports.execute(shell, path, ...)
    local function getRunningProgram()
        return path
    end
    local view = setmetatable({ getRunningProgram = getRunningProgram }, { __index = shell, __newindex = shell })
    local environment = { shell = view, multishell = multishell, arg = { [0] = path, ... } }
    return os.run(imports.environment(environment, fs.getDir(path)), path, ...)
end

local function installed(id)
    if id and not byId[id] and not id:lower():find("^team%-cc%-corp/grin/") then
        imports.refresh()
    end
    return byId[id]
end

local function dependenciesOf(package)
    return util.map(package and package.dependencies, function(id)
        return byId[id]
    end)
end

-- Inside a package, a bare name means itself or the version that it depends on.
local function qualify(owner, name)
    for _, package in ipairs(util.append({ owner }, dependenciesOf(owner))) do
        for _, known in ipairs(util.append({ package.name }, package.aliases)) do
            if type(name) == "string" and known:lower() == name:lower() then
                return package.id
            end
        end
    end
    return name
end

local function moduleFile(folder, name)
    for _, ending in ipairs({ "", ".lua", "/init.lua" }) do
        local path = "/" .. fs.combine(folder .. "/" .. name:gsub("%.", "/") .. ending, "")
        if (name ~= "" or ending:find("/")) and util.isFile(path) then
            return path
        end
    end
end

-- A module's file in a package, and the name under which the package itself knows it. The name of the repository
-- works in any letter case, and stands for the library folder itself where that holds no such module.
local function locate(package, name)
    local repo = package.name:match("[^/]*$")
    local head, rest = name:match("^([^./]*)(.*)")
    for _, folder in ipairs(package.lib) do
        local path = moduleFile(folder, name)
        if path then
            return path, name
        elseif head:lower() == repo:lower() then
            path = moduleFile(folder, repo .. rest) or moduleFile(folder, rest)
            if path then
                return path, repo .. rest
            end
        end
    end
end

local extend

-- The environment in which a package's modules run for one program.
local function scopeOf(program, package)
    local scope = program.scopes[package.id]
    if not scope then
        scope = imports.environment({}, package.path)
        scope._ENV = scope
        setmetatable(scope, { __index = program.environment, __newindex = program.environment })
        extend(scope, scope.package, package, program)
    end
    return scope
end

local function search(environment, owner, program, name)
    local active = util.filter(packages, function(package)
        return package.active
    end)
    for _, package in ipairs(util.append(util.append({ owner }, dependenciesOf(owner)), active)) do
        local path, knownAs = locate(package, name)
        if path and owner and package.id == owner.id and knownAs == name then
            local chunk, problem = loadfile(path, nil, environment)
            return chunk or error(problem, 0), path
        elseif path then
            return function()
                return scopeOf(program, package).require(knownAs)
            end, path
        end
    end
end

-- `grin.require`, as the code of `owner` sees it. Code that is in no program, such as an API, gets one for the call.
local function requireFrom(program, owner, wanted, name)
    api.expect("string", name)
    if not program then
        local environment = imports.environment(setmetatable({}, { __index = _G }), "")
        program = extend(environment, environment.package)
    end
    local id = api.packageFromExecutable(api.getFromPackage(qualify(owner, wanted), "init.lua"))
    local package = installed(id)
    if not package then
        -- Grin's own package is in no list, and its libraries are APIs.
        return api.getPackageAPI(wanted, name) or error(wanted .. " is not installed", 0)
    end
    local _, knownAs = locate(package, name)
    return scopeOf(program, package).require(knownAs or error(("module '%s' not found in %s"):format(name, id), 0))
end

-- Puts a `grin` that knows its caller between a package's environment and what that inherits.
local function giveView(environment, owner, program)
    local view = setmetatable({
        getPackageAPI = function(name, ...)
            return api.getPackageAPI(qualify(owner, name), ...)
        end,
        require = function(...)
            return requireFrom(program, owner, ...)
        end,
    }, { __index = api, __newindex = api })
    local meta = getmetatable(environment)
    if type(meta) == "table" then
        local inherited = setmetatable({ grin = view }, { __index = meta.__index })
        setmetatable(environment, util.merge(meta, { __index = inherited }))
        rawset(environment, "__package", owner.id)
    end
end

function extend(environment, searchers, owner, program)
    program = program or { environment = environment, package = searchers, scopes = {} }
    seen[environment], programs[searchers] = true, program
    if owner then
        program.scopes[owner.id] = environment
        searchers.path = table.concat(util.map(owner.lib, function(folder)
            return (("@/?;@/?.lua;@/?/init.lua;"):gsub("@", { ["@"] = folder }))
        end)) .. searchers.path
        giveView(environment, owner, program)
    end
    local function searcher(name)
        local loader, path = search(environment, owner, program, name)
        if not loader then
            imports.refresh()
            loader, path = search(environment, owner, program, name)
        end
        -- Last of all, a library may ask for a module of the program that uses it.
        if not loader and program.package ~= searchers and program.package.searchpath(name, program.package.path) then
            loader = program.environment.require
        end
        return loader, loader and path or "no installed package has '" .. name .. "'"
    end
    table.insert(searchers.loaders, searcher)
    return program
end

-- The `package` that an environment has or inherits, found without waking a strict `__index`.
local function searchersOf(environment)
    for _ = 1, 3 do
        if type(environment) ~= "table" then
            return nil
        end
        local found, meta = rawget(environment, "package"), getmetatable(environment)
        if type(found) == "table" and type(rawget(found, "loaders")) == "table" then
            return found
        end
        environment = type(meta) == "table" and meta.__index
    end
end

local function adopt(environment, path)
    if _G.grin ~= api or type(environment) ~= "table" or environment == _G or seen[environment] then
        return
    end
    seen[environment] = true
    local mayBeOwned = type(path) == "string" and path:find("packages/", 1, true)
    local owner = mayBeOwned and installed(api.packageFromExecutable(path))
    local searchers = searchersOf(environment)
    if searchers and not programs[searchers] then
        extend(environment, searchers, owner or nil)
    elseif owner then
        giveView(environment, owner, programs[searchers or false])
    end
end

---Hooks the computer's loaders, and adds `grin.require`.
function imports.install()
    local load, loadfile, loadAPI = load, loadfile, os.loadAPI

    function _G.load(...)
        local _, name, _, environment = ...
        adopt(environment, type(name) == "string" and name:match("^@(.*)"))
        return load(...)
    end

    -- Before CC:Tweaked 1.102 a chunk's name does not tell its folder, so the path is taken here.
    function _G.loadfile(...)
        local path, mode, environment = ...
        adopt(environment or mode, path)
        return loadfile(...)
    end

    -- As under the original, an API that cannot be loaded is reported and gives false.
    function os.loadAPI(path)
        if type(path) ~= "string" then
            return loadAPI(path)
        end
        local ok, result = pcall(loadAPI, path)
        if not ok then
            printError(result)
        end
        return ok and result
    end

    function api.require(wanted, name)
        local _, caller = pcall(getfenv, 3)
        return requireFrom(programs[searchersOf(caller) or false], nil, wanted, name)
    end
end

return imports
