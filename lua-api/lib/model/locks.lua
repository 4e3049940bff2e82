-- What was chosen: the packages, and which of them each requirement got. docs/formats.md has the written form.
--
-- An *entry* is a package as the lock writes it, plus its `id` and `name`. An *edge* is a requirement plus `package`.
local json = require("format.json")
local manifest = require("model.manifest")
local specs = require("model.specs")
local util = require("util")
local version = require("model.version")

local locks = {}

---The fields of an entry that say how to fetch it.
locks.DOWNLOAD = { "kind", "url", "apiUrl", "file", "commit", "sha256" }

---@class Lock
---@field requires table[] the direct edges
---@field packages table<string, table> entries by id
---@field list table[] entries in the order of their ids
---@field direct table<string, boolean> by id
---@field byName table<string, table[]> by name or alias in lower case, highest first

---@param requires table[]
---@param entries table[] of two with one id, the later counts
---@return Lock
function locks.new(requires, entries)
    local lock, ordered = { requires = requires, packages = {}, direct = {}, byName = {} }, {}
    for _, edge in ipairs(requires) do
        lock.direct[edge.package] = true
    end
    for _, entry in ipairs(entries) do
        lock.packages[entry.id] = entry
        ordered[entry.name:lower() .. " " .. entry.id] = entry
    end
    lock.list = util.values(ordered)
    for _, entry in ipairs(lock.list) do
        for _, name in ipairs(util.append({ entry.name }, entry.aliases)) do
            lock.byName[name:lower()] = version.sort(util.append({ entry }, lock.byName[name:lower()]))
        end
    end
    return lock
end

---@param lock Lock
---@param name string
---@return table[] entries highest first
function locks.versionsOf(lock, name)
    return lock.byName[name:lower()] or {}
end

---@param entry {id: string}
---@return boolean
function locks.isDev(entry)
    return entry.id:sub(-4) == "/dev"
end

---@param entry LockEntry
---@return boolean whether Grin found its folder on the disk, and so has no download for it
function locks.isAdopted(entry)
    return not entry.kind
end

---@param entry {name: string, version: string}
---@return string title how messages name it
function locks.title(entry)
    return entry.name .. " " .. entry.version
end

---The version whose programs are on the path: `dev`, else the highest direct one, else the highest.
---@param lock Lock
---@param name string
---@return table? entry
function locks.active(lock, name)
    local versions = locks.versionsOf(lock, name)
    return util.find(versions, locks.isDev) or util.find(versions, function(entry)
        return lock.direct[entry.id]
    end) or versions[1]
end

---An entry's download, for unpacking with other options. A hash of files holds only while they pick the same files.
---@param entry table
---@param before table the options that it was made with
---@param options table
---@return table download
function locks.downloadFor(entry, before, options)
    local download, selection = util.pick(entry, locks.DOWNLOAD), { "export", "include", "ignore" }
    if (entry.kind == "source" or entry.kind == "folder")
        and not json.same(util.pick(before, selection), util.pick(options, selection)) then
        download.sha256 = nil
    end
    return download
end

---@param edges table[]
---@return string[] ids each once
function locks.targets(edges)
    return util.unique(util.map(edges, function(edge)
        return edge.package
    end))
end

---These packages and all that they need, each after its dependencies as far as cycles allow.
---@param lock Lock
---@param ids string[]
---@param seen table<string, boolean>? the ids to pass over; those visited are added
---@return table[] entries
function locks.dependenciesFirst(lock, ids, seen)
    local order = {}
    seen = seen or {}
    local function visit(id)
        local entry = lock.packages[id]
        if entry and not seen[id] then
            seen[id] = true
            util.map(locks.targets(entry.dependencies), visit)
            order[#order + 1] = entry
        end
    end
    util.map(ids, visit)
    return order
end

---Reads a decoded lock of format 1.
---@param fields table
---@param respell fun(id: string): string
---@param folder string what relative paths start from
---@return Lock
function locks.read(fields, respell, folder)
    local function checkedId(id)
        local name = type(id) == "string" and id:match("^(.*)/[^./\\][^/\\]*$")
        return name and specs.isName(name) and fs.combine(id, "") == id and respell(id)
            or util.fail('"%s" is not the id of a package.', tostring(id))
    end
    local function edges(list)
        return util.map(list, function(written)
            local edge = manifest.requirement(written)
            edge.from, edge.package = specs.inFolder(edge.from, folder), checkedId(written.package)
            return edge
        end)
    end
    local entries = {}
    for id, written in pairs(fields.packages or {}) do
        local entry = util.merge(written)
        if type(entry.version) ~= "string" or type(entry.source) ~= "string" then
            util.fail("%s lacks its version or source.", id)
        end
        entry.id, entry.source = checkedId(id), specs.inFolder(entry.source, folder)
        entry.name, entry.dependencies = entry.id:match("(.*)/"), edges(entry.dependencies)
        entry.options = entry.options and manifest.options(entry.options) or {}
        entries[#entries + 1] = entry
    end
    return locks.new(edges(fields.requires), entries)
end

local function sorted(edges)
    local byText = {}
    for _, edge in ipairs(edges) do
        byText[edge.from .. "\0" .. json.encode(edge)] = edge
    end
    return util.values(byText)
end

---@param lock Lock
---@return table fields ready to encode
function locks.write(lock)
    local packages = setmetatable({}, json.OBJECT)
    for id, entry in pairs(lock.packages) do
        packages[id] = util.merge(util.pick(entry, locks.DOWNLOAD), {
            version = entry.version,
            source = entry.source,
            aliases = entry.aliases and entry.aliases[1] and entry.aliases,
            options = next(entry.options) and entry.options,
            dependencies = entry.dependencies[1] and sorted(entry.dependencies),
        })
    end
    return { format = 1, requires = sorted(lock.requires), packages = packages }
end

return locks
