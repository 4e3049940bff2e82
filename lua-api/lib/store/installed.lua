-- What a computer holds at one moment. The folders decide what is installed; the lock says where it came from.
local json = require("format.json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local specs = require("model.specs")
local task = require("task")
local util = require("util")
local wanted = require("store.wanted")

local installed = {}

---@class State
---@field home string the folder of Grin's records
---@field packages string the folder of the packages, with a slash at its end
---@field folders table<string, boolean> the ids on the disk
---@field listings table<string, string> by name, what its folder held
---@field respell fun(id: string): string spells an id as the disk does, and each name one way
---@field fields table the decoded `grin.json`
---@field lockFields table the decoded `grin.lock`
---@field wanted table what was asked for
---@field lock Lock with adopted folders, and with locked packages whose folder is missing
---@field present Lock only the packages that are there, on the disk or in the ROM
---@field known Lock the lock, and the ROM's packages
---@field damaged table<string, string> the records that could not be read, each with the reason
---@field refusal string? why nothing may be changed

local function subfolders(folder, names)
    return util.filter(names or fs.isDir(folder) and fs.list(folder), function(name)
        return not name:find("^%.") and not name:find("%.sums$") and name ~= "releases.json"
            and fs.isDir(folder .. "/" .. name)
    end)
end

local function scan(state)
    local spelled = {}
    function state.respell(id)
        local name, folder = id:match("(.*)(/.*)")
        local lower = name:lower()
        spelled[lower] = spelled[lower] or name
        return spelled[lower .. folder] or spelled[lower] .. folder
    end
    for _, user in ipairs(subfolders(state.packages)) do
        for _, repo in ipairs(fs.list(state.packages .. user)) do
            local name = user .. "/" .. repo
            if specs.isName(name) and not specs.isBuiltIn(name) and fs.isDir(state.packages .. name) then
                local listing = fs.list(state.packages .. name)
                state.listings[name] = table.concat(listing, "/")
                for _, folder in ipairs(subfolders(state.packages .. name, listing)) do
                    local id, key = name .. "/" .. folder, name:lower() .. "/" .. folder
                    spelled[key] = spelled[key] or id
                    state.folders[state.respell(id)] = true
                end
            end
        end
        task.pause()
    end
end

---Reads a decoded lock, refusing one of another format.
---@param state State
---@param fields table
---@param folder string? what its relative paths start from
---@return Lock
function installed.readLock(state, fields, folder)
    local format = tonumber(fields.format or "") or util.fail('"format" is missing.')
    if format ~= 1 then
        state.refusal = ("The lock has format %s, and this Grin reads format 1. Use a newer Grin."):format(format)
        util.fail(state.refusal)
    end
    return locks.read(fields, state.respell, folder or "")
end

---Reads the disk, and writes nothing.
---@param home string
---@return State
function installed.read(home)
    local state = { home = home, packages = fs.combine(home, "packages") .. "/" }
    state.folders, state.listings, state.damaged = {}, {}, {}
    scan(state)

    local function record(name, reader)
        local path = fs.combine(home, name)
        local contents = util.read(path)
        local ok, result = pcall(function()
            return contents and util.about("/" .. path, reader, json.decode(contents, "/" .. path))
        end)
        state.damaged[path] = not ok and result or nil
        return ok and result or nil
    end
    state.lock = record("grin.lock", function(fields)
        local lock = installed.readLock(state, fields)
        state.lockFields = fields
        return lock
    end) or locks.new({}, {})
    state.wanted = record("grin.json", function(fields)
        local entries = wanted.read(fields)
        state.fields = fields
        return entries
    end)
    if not state.wanted then
        state.wanted = {}
        for _, edge in ipairs(state.lock.requires) do
            wanted.add(state.wanted, edge, edge.package:match("(.*)/"))
        end
    end

    local function presentEntries()
        return util.filter(state.lock.list, function(entry)
            return state.folders[entry.id]
        end)
    end
    state.present = state.lock
    if #presentEntries() < math.max(#state.lock.list, #util.keys(state.folders)) then
        require("store.adoption").complete(state)
        state.present = locks.new(state.lock.requires, presentEntries())
    end
    state.known = state.lock
    if require("home"):find("^rom/") then
        require("store.rom").complete(state)
    end
    return state
end

---A path from a manifest, below a package's top.
---@param root string
---@param path string?
---@return string? path nil if it leads out of the package
function installed.inside(root, path)
    return path and not (fs.combine(path, "") .. "/"):find("^%.%./") and fs.combine(root, path) or nil
end

---Where a package's programs, libraries, help and startup are. Each path has a leading slash.
---@param root string
---@param options table what it was unpacked with
---@return {bin: string[], lib: string[], help: string[], startup: string?}
function installed.layout(root, options)
    local layout, held = {}, {}
    local exists, names = pcall(fs.list, root)
    for _, name in ipairs(exists and names or {}) do
        held[name] = true
    end
    local fields = held["grin.json"] and manifest.installed(root) or {}
    local function inside(path)
        path = installed.inside(root, path)
        return path and "/" .. path
    end

    for _, field in ipairs({ "bin", "lib", "help" }) do
        local named, usual = options[field] or fields[field], "/" .. root .. "/" .. field
        layout[field] = named and util.map(named, inside)
            or { held[field] and fs.isDir(usual) and usual or field ~= "help" and "/" .. root or nil }
    end
    layout.startup = inside(fields.startup)
    for _, folder in ipairs(fields.startup and {} or layout.bin) do
        layout.startup = layout.startup or util.find({ folder .. "/startup", folder .. "/startup.lua" }, util.isFile)
    end
    return layout
end

---An entry as the API shows it.
---@param state State
---@param lock Lock
---@param entry table
---@return table package
function installed.describe(state, lock, entry)
    return {
        name = entry.name,
        version = entry.version,
        id = entry.id,
        path = entry.root or state.packages .. entry.id,
        source = entry.source,
        aliases = util.append({}, entry.aliases),
        direct = lock.direct[entry.id] or false,
        active = locks.active(lock, entry.name) == entry,
        dependencies = locks.targets(entry.dependencies),
    }
end

return installed
