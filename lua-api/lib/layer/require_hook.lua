-- Makes `require` find installed libraries in every program. Each program's environment passes through the global
-- `load` or `loadfile`, which this wraps to give it Grin's searcher. Other uses of them are left as they were.
-- luacheck: globals os.loadAPI
local moduleScopes = require("layer.module_scopes")
local packageList = require("layer.package_list")

local requireHook = {}

local INHERITANCE_LEVELS_SEARCHED = 3
-- The stack level of the caller of `grin.require`, as seen from inside a `pcall` there.
local CALLER_LEVEL = 3

local api = grin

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

local function prepare(environment, path)
    local isReplaced = _G.grin ~= api
    if isReplaced or type(environment) ~= "table" or environment == _G or not moduleScopes.markSeen(environment) then
        return
    end
    local owner
    if type(path) == "string" and path:find("packages/", 1, true) then
        owner = packageList.find(api.packageFromExecutable(path))
    end
    local packageTable = packageTableOf(environment)
    local program = moduleScopes.programOf(packageTable)
    if packageTable and not program then
        moduleScopes.addSearcher(environment, packageTable, owner)
    elseif owner then
        moduleScopes.addApiView(environment, owner, program)
    end
end

---Wraps the computer's loaders, and adds `grin.require`.
function requireHook.install()
    local originalLoad = load
    local originalLoadfile = loadfile
    local originalLoadAPI = os.loadAPI

    function _G.load(...)
        local _, chunkName, _, environment = ...
        prepare(environment, type(chunkName) == "string" and chunkName:match("^@(.*)"))
        return originalLoad(...)
    end

    -- Before CC:Tweaked 1.102 a chunk's name does not tell its folder, so the path is taken here.
    function _G.loadfile(...)
        local path, modeOrEnvironment, environment = ...
        prepare(environment or modeOrEnvironment, path)
        return originalLoadfile(...)
    end

    -- As under the original, an API that cannot be loaded is reported and gives false.
    function os.loadAPI(path)
        if type(path) ~= "string" then
            return originalLoadAPI(path)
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

return requireHook
