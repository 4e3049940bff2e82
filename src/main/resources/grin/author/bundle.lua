-- Starts the program that BUNDLE describes. Each package gets a `require` of its own, which finds its own modules, then
-- those of the versions that it needs. The files are in BUNDLE, or else in the folder "packages" beside this one.
-- luacheck: read globals BUNDLE
local files, packages = BUNDLE.files, BUNDLE.packages
local project = packages[1]
local here = fs.getDir(shell.getRunningProgram())
local home = files and ".bundle" or fs.combine(here, "packages")
local makeRequire = dofile("rom/modules/main/cc/require.lua").make
local globals = _ENV

local byId = {}
for _, package in ipairs(packages) do
    byId[package.id], package.root = package, home .. "/" .. package.id
end

-- A path's key in `files`, if it leads there.
local function inside(path)
    return files and (fs.combine(path, "") .. "/"):match("^%.bundle/(.-)/?$")
end

local function namesIn(folder)
    local names, seen, prefix = {}, {}, (folder .. "/"):gsub("^/", "")
    for path in pairs(files) do
        local name = path:sub(1, #prefix) == prefix and path:match("[^/]+", #prefix + 1)
        if name and not seen[name] then
            names[#names + 1], seen[name] = name, true
        end
    end
    table.sort(names)
    return names
end

-- The `fs` of a package that finds its modules by listing its folders.
local browser = setmetatable({}, { __index = fs, __newindex = fs })
for name, answer in pairs({
    list = namesIn,
    isDir = function(key) return namesIn(key)[1] ~= nil end,
    exists = function(key) return files[key] ~= nil or namesIn(key)[1] ~= nil end,
}) do
    rawset(browser, name, function(path)
        local key = type(path) == "string" and inside(path)
        return (key and answer or fs[name])(key or path)
    end)
end

local function isFile(path)
    if files then
        return files[inside(path) or false] ~= nil
    end
    return fs.exists(path) and not fs.isDir(path)
end

-- Errors name the project's files as its author's folder does, and the others after their packages.
local function compile(path, environment)
    local chunk, problem
    if files then
        local key = inside(path)
        local own = key:sub(1, #project.id + 1) == project.id .. "/"
        chunk, problem = load(files[key], "@" .. (own and key:sub(#project.id + 2) or key), "t", environment)
    else
        chunk, problem = loadfile("/" .. path, nil, environment)
    end
    return chunk or error(problem, 0)
end

local function search(patterns, folder, name)
    for pattern in patterns:gmatch("[^;]+") do
        local path = pattern:gsub("%?", function() return (name:gsub("%.", "/")) end)
        path = fs.combine(path:find("^/") and "" or folder, path)
        if isFile(path) then
            return path
        end
    end
end

-- A library's file, and the name under which its package knows it. The repository's name stands for a library folder.
local function library(package, name)
    local repo = package.id:match("/(.*)/")
    local head, rest = name:match("^([^./]*)(.*)")
    local names = { name, head:lower() == repo:lower() and repo .. rest or nil }
    names[3] = names[2] and "." .. rest
    for _, folder in ipairs(package.lib) do
        for index, spelling in ipairs(names) do
            local path = search("./?;./?.lua;./?/init.lua", package.root .. "/" .. folder, spelling)
            if path then
                return path, index == 1 and name or names[2]
            end
        end
    end
end

local function scopeOf(package)
    if package.scope then
        return package.scope
    end
    local folder = package == project and fs.getDir(project.root .. "/" .. BUNDLE.program) or package.root
    local scope = { fs = files and package.browses and browser or nil }
    package.scope, scope._ENV = scope, scope
    scope.require, scope.package = makeRequire(scope, files and here or folder)

    local others = { package }
    for _, id in ipairs(package.needs) do
        others[#others + 1] = byId[id]
    end
    for _, other in ipairs(packages) do
        others[#others + 1] = other
    end

    table.insert(scope.package.loaders, 2, function(name)
        local path, knownAs = library(package, name)
        path = knownAs == name and path or search(scope.package.path, folder, name)
        if path then
            return compile(path, scope), "/" .. path
        end
        return nil, "no bundled file '" .. name .. "'"
    end)
    table.insert(scope.package.loaders, function(name)
        for _, other in ipairs(others) do
            local path, knownAs = library(other, name)
            if path then
                return function() return scopeOf(other).require(knownAs) end, "/" .. path
            end
        end
        return nil, "no bundled package has '" .. name .. "'"
    end)
    return setmetatable(scope, { __index = globals, __newindex = globals })
end

local program, scope = fs.combine(project.root, BUNDLE.program), scopeOf(project)
if not files then
    -- A program finds the files beside it by asking the shell where it is.
    rawset(scope, "shell", setmetatable({ getRunningProgram = function() return program end }, { __index = shell }))
end
return compile(program, scope)(...)
