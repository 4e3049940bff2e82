-- Makes `require` find installed libraries in every program. Each program's environment passes through the global
-- `load` or `loadfile`, which this wraps to give it Grin's searcher. Other uses of them are left as they were.
-- luacheck: globals coroutine.status os.loadAPI os.run
local moduleScopes = require("layer.module_scopes")
local openShells = require("layer.open_shells")
local packageList = require("layer.package_list")
local programs = require("layer.programs")

local requireHook = {}

local INHERITANCE_LEVELS_SEARCHED = 3
-- The stack level of the caller of `grin.require`, as seen from inside a `pcall` there.
local CALLER_LEVEL = 3

local api = grin
-- What `os.run` was given, until the program's file is loaded.
local argumentsByEnvironment = setmetatable({}, { __mode = "k" })

-- The `package` that an environment has or inherits, found without waking a strict `__index`.
local function packageTableOf(environment)
    for _ = 1, INHERITANCE_LEVELS_SEARCHED do
        if type(environment) ~= "table" then
            return nil
        end
        local found = rawget(environment, "package")
        if type(found) == "table" and type(rawget(found, "loaders")) == "table" then
            return found
        end
        local metatable = getmetatable(environment)
        environment = type(metatable) == "table" and metatable.__index
    end
    return nil
end

-- Some shells, and `os.run`, start a program without a `require`, and may use its environment again for the next one.
-- What it gets is therefore inherited, and goes when the environment's metatable is replaced.
local function addRequire(environment, path, arguments)
    local globals = { arg = arguments }
    programs.addRequire(environment, fs.getDir(path), globals)
    moduleScopes.inherit(environment, globals)
    return globals.package
end

-- Returns the `package` that the environment has afterwards.
local function addSearch(environment, path, owner)
    local packageTable = packageTableOf(environment)
    local program = moduleScopes.programOf(packageTable)
    local arguments = argumentsByEnvironment[environment]
    argumentsByEnvironment[environment] = nil
    local isProgram = arguments or rawget(environment, "shell")
    if owner and isProgram and not rawget(environment, "require") and not (program and program.scopes[owner.id]) then
        packageTable = addRequire(environment, path, arguments)
        program = nil
    end
    if packageTable and not program then
        moduleScopes.addSearcher(environment, packageTable, owner)
    elseif owner then
        moduleScopes.addApiView(environment, owner, program)
    end
    return packageTable
end

-- Returns the environment in which the file is to run, which is the given one unless that is the globals.
local function prepare(environment, path)
    local isReplaced = _G.grin ~= api
    if isReplaced or environment ~= nil and type(environment) ~= "table" then
        return environment
    end
    local owner = packageList.ownerOf(path)
    local layout = owner and owner.layout or {}
    local isGlobals = environment == nil or environment == _G
    local packageTable
    if not isGlobals and moduleScopes.markSeen(environment) then
        packageTable = addSearch(environment, path, owner)
    end
    if layout.paths or layout.submodules or layout.writesStartup then
        ---@cast owner -nil
        packageTable = packageTable or packageTableOf(environment)
        environment = require("layer.fixed_paths").attach(owner, environment, packageTable)
    end
    if owner and not isGlobals then
        moduleScopes.markSeen(environment)
    end
    return environment
end

---Wraps the computer's loaders, and adds `grin.require`.
function requireHook.install()
    local originalLoad = load
    local originalLoadfile = loadfile
    local originalLoadAPI = os.loadAPI
    local originalRun = os.run

    function _G.load(...)
        local chunk, chunkName, mode, environment = ...
        local prepared = prepare(environment, type(chunkName) == "string" and chunkName:match("^@(.*)"))
        if prepared ~= environment then
            return originalLoad(chunk, chunkName, mode, prepared)
        elseif chunkName == "@/rom/programs/shell.lua" or chunkName == "@shell.lua" then
            local loaded, problem = originalLoad(...)
            return loaded and openShells.watch(loaded), problem
        end
        return originalLoad(...)
    end

    -- Before CC:Tweaked 1.102 a chunk's name does not tell its folder, so the path is taken here.
    function _G.loadfile(...)
        local path, modeOrEnvironment, environment = ...
        environment = environment or modeOrEnvironment
        if environment and environment ~= _G then
            prepare(environment, path)
        end
        return originalLoadfile(...)
    end

    ---@diagnostic disable-next-line: duplicate-set-field -- it wraps the ROM's
    function os.run(environment, path, ...)
        if type(environment) == "table" then
            argumentsByEnvironment[environment] = { [0] = path, ... }
        end
        return originalRun(environment, path, ...)
    end

    -- As under the original, an API that cannot be loaded is reported and gives false.
    ---@diagnostic disable-next-line: duplicate-set-field -- it wraps the ROM's
    function os.loadAPI(path)
        if type(path) ~= "string" then
            return originalLoadAPI(path)
        elseif not fs.exists(path) then
            path = require("layer.api_search").find(path) or path
        end
        local ok, result = pcall(originalLoadAPI, path)
        if not ok then
            printError(result)
            return false
        end
        return result
    end

    function api.require(packageName, name)
        local _, callerEnvironment = pcall(getfenv, CALLER_LEVEL)
        local program = moduleScopes.programOf(packageTableOf(callerEnvironment))
        return moduleScopes.requireFrom(program, nil, packageName, name)
    end
end

---Gives Grin's searcher to the programs that started Grin, whose environments were made before it was there.
function requireHook.addToCallers()
    local hasProgram = false
    for level = 2, math.huge do
        local frame = debug.getinfo(level, "Sf")
        if not frame then
            break
        elseif frame.what ~= "C" and not frame.source:find("^@/?rom/") then
            local environment = getfenv(frame.func)
            hasProgram = hasProgram or packageTableOf(environment) ~= nil
            prepare(environment, frame.source:match("^@(.*)"))
        end
    end
    if not hasProgram then
        return
    end
    -- The shell gives each program a thread, so its caller's stack can be seen only when the shell next asks after it.
    local thread, status = coroutine.running(), coroutine.status
    local function statusOnce(asked)
        if asked == thread and coroutine.status == statusOnce then
            coroutine.status = status
            requireHook.addToCallers()
        end
        return status(asked)
    end
    coroutine.status = statusOnce
end

return requireHook
