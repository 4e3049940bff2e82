-- The functions of the original's API that ask about what is installed. None of them writes a file.
local installed = require("store.installed")
local json = require("format.json")
local locks = require("model.locks")
local specs = require("model.specs")
local util = require("util")

local queries = {}

local BUILT_IN = "Team-CC-Corp/Grin"
local BUILT_IN_ID = BUILT_IN .. "/@GRIN_VERSION@"

-- Grin's own package lies beside its code, which a datapack spells in lower case.
local builtInRoot = require("home") .. "/packages/" .. BUILT_IN_ID
builtInRoot = fs.exists(builtInRoot) and builtInRoot or builtInRoot:lower()

local grinDir, state = "grin", nil
local libraries = {}

---The functions that go into the `grin` table as they are.
local api = {}
queries.api = api

---@param kind string
---@param value any
function api.expect(kind, value)
    if type(value) ~= kind then
        error(("Expected %s got %s"):format(kind, type(value)), 3)
    end
end

---@param value any
---@param message any
---@param level integer?
---@return any value
function api.assert(value, message, level)
    if not value then
        error(message or "Assertion failed!", level == 0 and 0 or (level or 1) + 1)
    end
    return value
end

---@param ... string
---@return string
function api.combine(...)
    local path = ""
    for _, part in ipairs({ ... }) do
        api.expect("string", part)
        path = fs.combine(path, part)
    end
    return path
end

---@return string
function api.getGrinDir()
    return grinDir
end

---@param folder string
function api.setGrinDir(folder)
    api.expect("string", folder)
    api.assert(fs.isDir(folder), "Expected directory", 2)
    grinDir, state = folder, nil
end

---Reads the disk afresh, and remembers it for the questions that follow.
---@return State
function queries.read()
    state = installed.read(fs.combine(grinDir, ""))
    return state
end

---Drops what was remembered.
function queries.forget()
    state = nil
end

local function lookUp(name, folder)
    if not folder then
        return locks.active(state.present, name)
    end
    return util.find(locks.versionsOf(state.present, name), function(entry)
        return entry.id:match("[^/]*$") == folder or entry.version == folder
    end)
end

-- What is remembered holds as long as the package's folder lists the same, which is far cheaper to check than to read.
local function find(name, folder)
    local entry = state and lookUp(name, folder)
    local exists, listing = pcall(fs.list, entry and state.packages .. entry.name)
    if not (entry and (exists and table.concat(listing, "/") or nil) == state.listings[entry.name]) then
        queries.read()
        entry = lookUp(name, folder)
    end
    return entry
end

-- A package as `user`, `repo`, `folder`, `root`, `options` and, if it is installed, `id`.
local function locate(package)
    api.expect("string", package)
    local user, repo, folder = package:match("^([^/]+)/([^/]+)/?([^/]*)")
    if not user or package:find("/$") then
        error("Invalid package name: " .. package, 3)
    end
    local name = user .. "/" .. repo
    folder = folder ~= "" and folder or nil
    local entry = specs.isBuiltIn(name) and { id = BUILT_IN_ID, root = builtInRoot } or find(name, folder) or {}
    return {
        user = user,
        repo = repo,
        id = entry.id,
        folder = folder or entry.id and entry.id:match("[^/]*$"),
        root = entry.root or fs.combine(state.packages, entry.id or table.concat({ name, folder }, "/")),
        options = entry.options or {},
    }
end

local function bareName(name)
    local found = locate(name)
    api.assert(not name:find("/.*/"), "Invalid package name: " .. name, 3)
    return found
end

---@param package string
---@return string user
---@return string repo
---@return string? version
function api.packageNameComponents(package)
    local found = locate(package)
    return found.user, found.repo, found.folder
end

---@param package string
---@return boolean
function api.isPackageInstalled(package)
    return locate(package).id ~= nil
end

---@param name string
---@return string?
function api.getLatestInstalledVersion(name)
    return table.unpack({ bareName(name).folder })
end

---@param package string
---@return string
function api.resolvePackageRoot(package)
    return locate(package).root
end

---@param package string
---@param path string
---@return string
function api.getFromPackage(package, path)
    return api.combine(locate(package).root, path)
end

-- As in the original, the package's top stands without the leading slash.
local function items(package, field)
    local found = locate(package)
    return util.map(installed.layout(found.root, found.options)[field], function(folder)
        return folder == "/" .. found.root and found.root or folder
    end)
end

for name, field in pairs({ Path = "bin", Lib = "lib", Help = "help" }) do
    api["getPackage" .. name .. "Items"] = function(package)
        return items(package, field)
    end
end

---@param package string
---@param program string
---@return string? path
function api.resolveInPackage(package, program)
    api.expect("string", program)
    return table.unpack({ util.find(util.map(items(package, "bin"), function(folder)
        return fs.combine(folder, program)
    end), fs.exists) })
end

---@param package string
---@return table?
function api.getPackageGrinJSON(package)
    local path = api.getFromPackage(package, "grin.json")
    local contents = util.read(path)
    return table.unpack({ contents and json.decode(contents, "/" .. path) })
end

-- Real packages ask for "readLine" and ship "readline.lua", which worked on their authors' disks.
local function libraryFile(folder, name)
    local paths = { fs.combine(folder, name .. ".lua"), fs.combine(folder, name) }
    return util.find(paths, util.isFile) or util.find(util.map(fs.isDir(folder) and fs.list(folder), function(file)
        return file:lower():gsub("%.lua$", "") == name:lower() and fs.combine(folder, file)
    end), util.isFile)
end

---@param package string
---@param name string
---@return table|false|nil
function api.getPackageAPI(package, name)
    api.expect("string", name)
    local path = util.map(items(package, "lib"), function(folder)
        return libraryFile(folder, name)
    end)[1]
    if not path then
        return
    elseif name:find("%.lua$") then
        return nil
    elseif not libraries[path] then
        local ok, result = pcall(os.loadAPI, path)
        if not ok then
            printError(result)
        end
        libraries[path] = ok and result and _G[fs.getName(path):gsub("%.lua$", "")]
    end
    return libraries[path] or false
end

---Drops the loaded libraries of a folder whose files have changed.
---@param root string
function queries.unload(root)
    for path in pairs(libraries) do
        libraries[path] = path:sub(1, #root + 1) ~= root .. "/" and libraries[path] or nil
    end
end

---@param path string
---@return string? id
function api.packageFromExecutable(path)
    api.expect("string", path)
    path = fs.combine(path, "")
    local packages = fs.combine(path:find("^rom/") and require("home") or grinDir, "packages") .. "/"
    return path:sub(1, #builtInRoot + 1) == builtInRoot .. "/" and BUILT_IN_ID
        or path:sub(1, #packages) == packages and path:match("^([^/]+/[^/]+/[^/]+)/.", #packages + 1) or nil
end

---@param visit fun(name: string, folder: string)
function api.forEach(visit)
    api.expect("function", visit)
    local folders = { [BUILT_IN] = fs.getDir(builtInRoot) }
    for _, entry in ipairs(queries.read().present.list) do
        folders[entry.name] = entry.root and fs.getDir(entry.root) or state.packages .. entry.name
    end
    for _, name in ipairs(util.keys(folders)) do
        visit(name, folders[name])
    end
end

---Releases in the original's shape.
---@param releases table[] as GitHub describes them
---@return table[]
function queries.trimmed(releases)
    return util.map(releases, function(release)
        return type(release) == "table" and type(release.tag_name) == "string"
            and util.pick(release, { "tag_name", "name", "published_at", "target_commitish" })
    end)
end

---@param folder string a repository's
---@return table[] releases none if the list is missing or damaged, since it is a cache
function queries.storedReleases(folder)
    local ok, releases = pcall(json.decode, util.read(folder .. "/releases.json") or "[]", "", { skip = "body" })
    return ok and releases or {}
end

---@param name string
---@return table[]
function api.getReleaseInfoFromGithub(name)
    bareName(name)
    return api.assert(require("engine.jobs").run("releases", nil, name))
end

---@param package string
---@return table?
function api.getReleaseInfo(package)
    local found = locate(package)
    local name, tag = found.user .. "/" .. found.repo, package:match("/.-/(.*)")
    local active = locate(name)
    local releases = not active.id and api.getReleaseInfoFromGithub(name)
        or queries.trimmed(queries.storedReleases(fs.getDir(active.root)))
    local own = util.map(specs.isBuiltIn(name) and { { version = active.folder } }
        or locks.versionsOf(state.present, name), function(entry)
        return { tag_name = entry.version }
    end)
    if not tag then
        return releases[1] and releases or own
    end
    return table.unpack({ util.find(util.append(releases, own), function(release)
        return release.tag_name == tag
    end) })
end

-- A search path with Grin's folders as they are now. Those that Grin did not put there stay, in their order.
local function refreshed(path, field, packages)
    local own = { "/" .. require("home") .. "/" .. field, field == "bin" and "/" .. builtInRoot .. "/bin" or nil }
    for _, package in ipairs(packages or _G.grin.list() or {}) do
        util.append(own, package.active and package[field])
    end
    local prefix = "/" .. fs.combine(grinDir, "packages") .. "/"
    return table.concat(util.unique(util.append(util.filter(util.split(path, "[^:]+"), function(folder)
        return ("/" .. folder):gsub("^//", "/"):sub(1, #prefix) ~= prefix and folder ~= own[1]
            and not folder:find("^/rom/grin/packages/")
    end), own)), ":")
end

---@param shell table
---@param packages table[]?
function api.refreshPath(shell, packages)
    api.expect("table", shell)
    queries.shell = shell
    shell.setPath(refreshed(shell.path(), "bin", packages))
end

---@param packages table[]?
function api.refreshHelpPath(packages)
    help.setPath(refreshed(help.path(), "help", packages))
end

return queries
