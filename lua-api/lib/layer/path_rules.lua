-- How each function that takes a path behaves for a package with fixed paths. A file on the disk always wins, writes go
-- where the program says, and nothing here changes a file of the package.
local lists = require("util.lists")
local pathLookup = require("layer.path_lookup")
local plainFs = require("layer.plain_fs")

---Stands in for `original`. It is used only when the package's own code is the caller.
---@alias PathRule fun(run: PackageRun, original: function, ...): ...

local function shippedAs(run, path, isCode)
    if type(path) == "string" and not run.typed[fs.combine(path, "")] then
        return pathLookup.find(run, path, isCode)
    end
end

local function readable(run, path, isCode)
    return type(path) == "string" and not plainFs.exists(path) and shippedAs(run, path, isCode) or path
end

local function sortedUnion(first, second)
    local union = lists.unique(lists.concat(first, second))
    table.sort(union)
    return union
end

local function reads(run, original, ...)
    if select("#", ...) == 0 then
        return original()
    end
    return original(readable(run, (...)), select(2, ...))
end

local function open(run, original, path, mode, ...)
    local source = readable(run, path)
    local access = tostring(mode or "r"):gsub("b", "")
    if access == "r" then
        run.lastOpened = source
        path = source
    elseif source ~= path and not access:find("^w") and not plainFs.isDir(source) then
        -- To append to a shipped file, or to update it in place, the program needs a copy of its own. Where that cannot
        -- be made, opening fails in the usual way.
        local isCopied, problem = pcall(plainFs.copy, source, path)
        if not isCopied then
            return nil, problem
        end
    end
    return original(path, mode, ...)
end

local function list(run, original, path)
    local shipped = shippedAs(run, path)
    if shipped and plainFs.isDir(shipped) and plainFs.isDir(path) then
        return sortedUnion(original(path), original(shipped))
    end
    return original(readable(run, path))
end

local function find(run, original, wildcards)
    return sortedUnion(original(wildcards), lists.filter(pathLookup.matching(run, wildcards), function(path)
        return shippedAs(run, path)
    end))
end

local function copy(run, original, from, to)
    original(readable(run, from), to)
    -- A folder that is in both places is copied as it is listed.
    local function addShipped(folder, target)
        for _, name in ipairs(plainFs.isDir(folder) and list(run, plainFs.list, folder) or {}) do
            local source, copied = fs.combine(folder, name), fs.combine(target, name)
            if plainFs.exists(source) then
                addShipped(source, copied)
            else
                original(readable(run, source), copied)
            end
        end
    end
    addShipped(from, to)
end

local function move(run, original, from, to)
    local source = readable(run, from)
    return (source == from and original or plainFs.copy)(source, to)
end

local function apiName(path)
    return (fs.getName(path):gsub("%.lua$", ""))
end

local function loadAPI(run, original, path)
    local shipped = type(path) == "string" and not plainFs.isFile(path) and pathLookup.find(run, path, true)
    if not shipped then
        return original(path)
    end
    local shippedName = apiName(shipped)
    local before = _G[shippedName]
    local isLoaded = original(shipped)
    if isLoaded then
        local api = _G[shippedName]
        _G[shippedName] = before
        _G[apiName(path)] = api
    end
    return isLoaded
end

local function runsInEnvironment(run, original, environment, path, ...)
    return original(environment, readable(run, path, true), ...)
end

-- The package's program for a command that the shell does not know.
local function shippedProgram(run, command)
    if run.shell and type(command) == "string" and not run.shell.resolveProgram(command) then
        return shippedAs(run, run.shell.resolve(command), true)
    end
end

local function execute(run, original, command, ...)
    return original(shippedProgram(run, command) or command, ...)
end

local function runLine(run, original, ...)
    local line = table.concat({ ... }, " ")
    local command, rest = line:match('^%s*"([^"]*)"(.*)')
    if not command then
        command, rest = line:match('^%s*([^%s"]*)(.*)')
    end
    local shipped = shippedProgram(run, command)
    if shipped then
        return original('"' .. shipped .. '"' .. rest)
    end
    return original(...)
end

local function resolveProgram(run, original, command)
    local shipped = shippedProgram(run, command)
    return shipped and shipped:sub(2) or original(command)
end

local function readLine(run, original, ...)
    local line = original(...)
    pathLookup.noteTyped(run, line)
    return line
end

-- Older programs write a file called `startup`. Grin's folder has that name, so they get a file of their own in it.
local function withOwnStartup(rule)
    return function(run, original, ...)
        local arguments = table.pack(...)
        for index = 1, run.package.layout.writesStartup and arguments.n or 0 do
            local path = arguments[index]
            if type(path) == "string" and fs.combine(path, "") == "startup" and plainFs.isDir(path) then
                arguments[index] = "/startup/" .. fs.getName(run.package.name) .. ".lua"
            end
        end
        return rule(run, original, table.unpack(arguments, 1, arguments.n))
    end
end

local function passesOn(_, original, ...)
    return original(...)
end

---By the name of a global or of a module of the ROM: its rule, or the rules of its functions.
---@type table<string, PathRule|table<string, PathRule>>
return {
    fs = {
        exists = withOwnStartup(reads), isDir = reads, getSize = reads, attributes = reads, list = list, find = find,
        open = withOwnStartup(open), copy = withOwnStartup(copy), move = withOwnStartup(move),
        delete = withOwnStartup(passesOn),
    },
    io = { open = withOwnStartup(open), lines = reads, input = reads },
    os = { loadAPI = loadAPI, run = runsInEnvironment },
    shell = { run = runLine, openTab = runLine, execute = execute, resolveProgram = resolveProgram },
    multishell = { launch = runsInEnvironment },
    paintutils = { loadImage = reads },
    settings = { load = reads },
    loadfile = reads,
    dofile = reads,
    read = readLine,
    ["cc.image.nft"] = { load = reads },
}
