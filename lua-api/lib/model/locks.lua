-- A lock in memory: the packages that were chosen, and which of them each requirement got. A lock is indexed when it
-- is made, so a change to its packages means a new lock.
local json = require("format.json")
local lists = require("util.lists")
local tables = require("util.tables")
local version = require("model.version")

local locks = {}

---How to fetch one version.
---@class Download
---@field kind "asset"|"source"|"file"|"text"|"folder"|nil an uploaded archive, an archive that a server generates, one
---  file, one file whose line ends do not count, or a local folder; nil for a folder that Grin adopted
---@field url string?
---@field apiUrl string? the address in GitHub's API, which also works for a private repository
---@field file string? what a single file is saved as
---@field commit string?
---@field fileMap FileMap? where each file is, for a package that is not one download
---@field sha256 string? of the bytes, or for "source" and "folder" of the files that were taken

---A requirement, and the package that it got.
---@class LockEdge: Requirement
---@field public package string an id

---@class LockEntry: Download
---@field id string
---@field name string
---@field version string
---@field source string
---@field aliases string[]? earlier names of a repository that was renamed
---@field options PackageOptions
---@field layout PackageLayout? what Grin inferred about it
---@field dependencies LockEdge[]
---@field root string? its folder, if that is in the ROM

---@class Lock
---@field requires LockEdge[] the direct requirements
---@field packages table<string, LockEntry> by id
---@field list LockEntry[] in the order of their names and ids
---@field direct table<string, boolean> by id
---@field byName table<string, LockEntry[]> by name or alias in lower case, highest first

---The names of the fields of a `Download`.
locks.DOWNLOAD = { "kind", "url", "apiUrl", "file", "commit", "sha256", "fileMap" }

-- The options that decide which files are taken from a download.
local SELECTION = { "export", "include", "ignore" }

---@param requires LockEdge[]
---@param entries LockEntry[] of two with one id, the later counts
---@return Lock
function locks.new(requires, entries)
    local lock = { requires = requires, packages = {}, direct = {}, byName = {} }
    for _, edge in ipairs(requires) do
        lock.direct[edge.package] = true
    end
    local bySortKey = {}
    for _, entry in ipairs(entries) do
        lock.packages[entry.id] = entry
        bySortKey[entry.name:lower() .. " " .. entry.id] = entry
    end
    lock.list = tables.values(bySortKey)
    for _, entry in ipairs(lock.list) do
        for _, name in ipairs(lists.append({ entry.name }, entry.aliases)) do
            local key = name:lower()
            lock.byName[key] = version.sort(lists.append({ entry }, lock.byName[key]))
        end
    end
    return lock
end

---@param lock Lock
---@param name string a name or alias, in any letter case
---@return LockEntry[] entries highest first
function locks.versionsOf(lock, name)
    return lock.byName[name:lower()] or {}
end

---@param entry {id: string}
---@return boolean whether it is a `dev` folder, which its author works on
function locks.isDev(entry)
    return entry.id:sub(-#"/dev") == "/dev"
end

---@param entry Download
---@return boolean whether Grin found its folder on the disk, and so has no download for it
function locks.isAdopted(entry)
    return not entry.kind
end

---@param entry {source: string}
---@return boolean whether a `wget` or `pastebin` line makes its files
function locks.isInstaller(entry)
    return entry.source:find("^installer:") ~= nil
end

---@param entry {name: string, version: string}
---@return string title what messages call it
function locks.title(entry)
    return entry.name .. " " .. entry.version
end

---@param entry LockEntry
---@return string? folder where the user or a recipe put its files; nil if they are in Grin's own folder
function locks.at(entry)
    return entry.options.at or (entry.layout or {}).at
end

---@param entry LockEntry
---@return string[] globs that the user and a recipe add to the manifest's `keep`
function locks.keep(entry)
    return lists.concat((entry.layout or {}).keep, entry.options.keep)
end

---The version whose programs are on the path: `dev`, else the highest direct one, else the highest.
---@param lock Lock
---@param name string
---@return LockEntry?
function locks.active(lock, name)
    local function isDirect(entry)
        return lock.direct[entry.id]
    end
    local versions = locks.versionsOf(lock, name)
    return lists.find(versions, locks.isDev) or lists.find(versions, isDirect) or versions[1]
end

---An entry's download, for unpacking with other options. A hash of files holds only while they pick the same files.
---@param entry Download
---@param before PackageOptions the options that it was made with
---@param options PackageOptions
---@return Download
function locks.downloadFor(entry, before, options)
    local download = tables.pick(entry, locks.DOWNLOAD)
    local isHashOfFiles = entry.kind == "source" or entry.kind == "folder"
    if isHashOfFiles and not json.same(tables.pick(before, SELECTION), tables.pick(options, SELECTION)) then
        download.sha256 = nil
    end
    return download
end

---@param edges LockEdge[]
---@return string[] ids each once
function locks.targets(edges)
    return lists.unique(lists.map(edges, function(edge)
        return edge.package
    end))
end

---These packages and all that they need, each after its dependencies as far as cycles allow.
---@param lock Lock
---@param ids string[]
---@param seen table<string, boolean>? the ids to pass over; those visited are added
---@return LockEntry[]
function locks.dependenciesFirst(lock, ids, seen)
    seen = seen or {}
    local ordered = {}
    local function visitAll(toVisit)
        for _, id in ipairs(toVisit) do
            local entry = lock.packages[id]
            if entry and not seen[id] then
                seen[id] = true
                visitAll(locks.targets(entry.dependencies))
                ordered[#ordered + 1] = entry
            end
        end
    end
    visitAll(ids)
    return ordered
end

return locks
