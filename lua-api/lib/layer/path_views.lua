-- Makes the stand-ins for `fs`, `os.loadAPI` and the like that a package with fixed paths sees. A stand-in applies its
-- rule only when the package's code calls it, so one that reaches a player's program acts as the real thing. What is
-- assigned to a stand-in is assigned to the real table.
local lists = require("util.lists")
local plainFs = require("layer.plain_fs")
local strings = require("util.strings")

local pathViews = {}

-- Level 1 is `isOwnCall` itself.
local STAND_IN_LEVEL = 2

local originals = setmetatable({}, { __mode = "k" })

---The run that last called a stand-in. Code that such a call loads belongs to the same run.
---@type PackageRun?
pathViews.caller = nil

---@param value any
---@return any original the value itself, unless it is a stand-in
function pathViews.unwrap(value)
    return originals[value] and pathViews.unwrap(originals[value]) or value
end

---Whether a chunk is somebody else's. Nil for code that acts for its caller: Grin, the ROM's libraries, a dependency.
---@param run PackageRun
---@param source string the chunk's name
---@return boolean?
function pathViews.isForeign(run, source)
    if run.foreignChunks[source] then
        return true
    elseif source:find("^=%[[CJ]") or source:find("^=layer%.") or source:find("^@/?rom/[am]") then
        return nil
    end
    local path = source:match("^[@=]?([^\n]*)$")
    if not path or strings.startsWith(path, "/" .. run.root .. "/") or not plainFs.isFile(path) then
        return false
    end
    local id = grin.packageFromExecutable(path)
    if lists.contains(run.package.dependencies, id) then
        return nil
    end
    return id ~= run.package.id
end

---Whether the package's own code is calling. A tail call leaves no trace of its caller, and counts as the package's.
---@param run PackageRun
---@param replacement function? what has since taken the real function's place, and passes on every program's calls
---@return boolean
---@diagnostic disable: missing-return -- the loop ends only by returning
function pathViews.isOwnCall(run, replacement)
    for level = STAND_IN_LEVEL, math.huge do
        local frame = debug.getinfo(level, "Sft")
        if not frame then
            return true
        elseif frame.func == replacement then
            return false
        end
        local isForeign = pathViews.isForeign(run, frame.source)
        if isForeign ~= nil then
            return not isForeign
        elseif frame.istailcall then
            return not replacement
        end
    end
end
---@diagnostic enable: missing-return

local function wrapFunction(run, original, rule, holder, key)
    return function(...)
        local current = pathViews.unwrap(holder[key])
        if pathViews.isOwnCall(run, current ~= pathViews.unwrap(original) and current or nil) then
            pathViews.caller = run
            return rule(run, original, ...)
        end
        return original(...)
    end
end

local function wrapTable(run, original, rules)
    local view = {}
    return setmetatable(view, {
        __index = function(_, key)
            return pathViews.wrap(run, original[key], rules[key], original, key)
        end,
        __newindex = function(_, key, value)
            original[key] = pathViews.unwrap(value)
        end,
        __pairs = function()
            local copy = {}
            for key in pairs(original) do
                copy[key] = view[key]
            end
            return next, copy
        end,
    })
end

---The stand-in for a value, which is the same each time.
---@param run PackageRun
---@param value any
---@param rule PathRule|table<string, PathRule>|nil
---@param holder table? where programs find the value; nil for a module
---@param key string? its name there
---@return any standIn the value itself if there is no rule for its kind
function pathViews.wrap(run, value, rule, holder, key)
    if not rule or type(value) ~= type(rule) then
        return value
    end
    local standIn = run.standIns[value]
    if not standIn then
        standIn = (type(rule) == "table" and wrapTable or wrapFunction)(run, value, rule, holder, key)
        run.standIns[value] = standIn
        run.standIns[standIn] = standIn
        originals[standIn] = value
    end
    return standIn
end

return pathViews
