-- The runtime of a bundle: it starts the bundled program on a computer that has no Grin. `grin bundle` copies it to the
-- end of each bundle, below a table BUNDLE that describes the program and its packages.
--
-- Each package gets its own `require`, which finds the package's modules first and then those of its dependencies. The
-- files are in BUNDLE.files, or else in the folder "packages" beside the bundle.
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

-- Returns the key in `files` for a path inside the virtual folder ".bundle", and nil for any other path.
local function embeddedKey(path)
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

-- An `fs` that also lists the embedded files, for packages that find their modules by listing folders.
local embeddedFs = setmetatable({}, { __index = fs, __newindex = fs })
for name, embeddedVersion in pairs({
    list = namesIn,
    isDir = function(key) return #namesIn(key) > 0 end,
    exists = function(key) return files[key] ~= nil or #namesIn(key) > 0 end,
}) do
    rawset(embeddedFs, name, function(path)
        local key = type(path) == "string" and embeddedKey(path)
        return (key and embeddedVersion or fs[name])(key or path)
    end)
end

local function isFile(path)
    if files then
        return files[embeddedKey(path) or false] ~= nil
    end
    return fs.exists(path) and not fs.isDir(path)
end

-- Compiles a file. Errors name a project's file by its path in the project, and prefix others with their package.
local function compile(path, environment)
    local chunk, problem
    if files then
        local key = embeddedKey(path)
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

-- Returns a module's file and the name that its package loads it under. A name that starts with the repository's name
-- is also tried from the top of each library folder.
local function findModule(package, name)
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

local function environmentOf(package)
    if package.scope then
        return package.scope
    end
    local folder = package == project and fs.getDir(project.root .. "/" .. BUNDLE.program) or package.root
    local scope = { fs = files and package.browses and embeddedFs or nil }
    package.scope, scope._ENV = scope, scope
    scope.require, scope.package = makeRequire(scope, files and here or folder)

    local searchOrder = { package }
    for _, id in ipairs(package.needs) do
        searchOrder[#searchOrder + 1] = byId[id]
    end
    for _, other in ipairs(packages) do
        searchOrder[#searchOrder + 1] = other
    end

    table.insert(scope.package.loaders, 2, function(name)
        local path, knownAs = findModule(package, name)
        path = knownAs == name and path or search(scope.package.path, folder, name)
        if path then
            return compile(path, scope), "/" .. path
        end
        return nil, "no bundled file '" .. name .. "'"
    end)
    table.insert(scope.package.loaders, function(name)
        for _, other in ipairs(searchOrder) do
            local path, knownAs = findModule(other, name)
            if path then
                return function() return environmentOf(other).require(knownAs) end, "/" .. path
            end
        end
        return nil, "no bundled package has '" .. name .. "'"
    end)
    return setmetatable(scope, { __index = globals, __newindex = globals })
end

local program, scope = fs.combine(project.root, BUNDLE.program), environmentOf(project)
if not files then
    -- A program finds the files beside it by asking the shell where it is.
    rawset(scope, "shell", setmetatable({ getRunningProgram = function() return program end }, { __index = shell }))
end
return compile(program, scope)(...)
