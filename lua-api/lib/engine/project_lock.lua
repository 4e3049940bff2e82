-- The `grin.lock` of a project: a folder with a `grin.json` of its own, which `sync` brings a computer to. The lock's
-- paths are relative, so that the folder can be moved, and it is rewritten only when what it says has changed.
local disk = require("util.disk")
local errors = require("errors")
local installed = require("store.installed")
local json = require("format.json")
local lists = require("util.lists")
local lockJson = require("model.lock_json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local misspeltFields = require("model.misspelt_fields")
local mergeConflicts = require("model.merge_conflicts")
local packageLookup = require("engine.package_lookup")
local packageNames = require("model.package_names")
local requirementParser = require("model.requirement_parser")
local resolver = require("resolve.resolver")
local strings = require("util.strings")
local tables = require("util.tables")

local projectLock = {}

---A project's lock file as it was found.
---@class ProjectLockFile
---@field path string
---@field text string? nil if there is no such file
---@field fields table what of it could be decoded
---@field lock Lock empty if it is missing or damaged
---@field problem string? why it could not be read

-- A spec's text as seen from a folder. A path that shares no folder with it stays absolute.
local function relativeTo(folder, text)
    if not strings.startsWith(text, "/") then
        return text
    end
    local base = "/" .. folder
    local up = ""
    while base ~= "" do
        if strings.startsWith(text .. "/", base .. "/") then
            return (up == "" and "./" or up) .. text:sub(#base + 2)
        end
        base = base:match("(.*)/")
        up = up .. "../"
    end
    return text
end

-- A lock as a project stores it: its paths are relative, and its folders, being worked on, have no hash.
local function storedForm(lock, folder)
    local function relativeEdge(edge)
        return tables.merge(edge, { from = relativeTo(folder, edge.from) })
    end
    local fields = lockJson.write(lock)
    fields.requires = lists.map(fields.requires, relativeEdge)
    for _, entry in pairs(fields.packages) do
        entry.source = relativeTo(folder, entry.source)
        if entry.dependencies then
            entry.dependencies = lists.map(entry.dependencies, relativeEdge)
        end
        if entry.kind == "folder" then
            entry.sha256 = nil
        end
    end
    return fields
end

-- Returns the project's requirements, those for its development included, and the name that its manifest gives.
local function readManifest(folder, note)
    local path = "/" .. fs.combine(folder, "grin.json")
    local text = disk.read(path) or errors.raise(errors.NOT_FOUND, "There is no %s.", path)
    local isJson, fields = pcall(json.decode, text, path, { numbersAsText = true })
    if not isJson then
        errors.rethrow(mergeConflicts.find(text, path) or fields)
    end
    local checked = errors.about(path, manifest.check, fields)
    for _, warning in ipairs(misspeltFields.warnings(fields)) do
        note(path .. ": " .. warning, true)
    end
    local devDependencies = requirementParser.dependencies(fields.devDependencies)
    return lists.concat(manifest.needs(checked, {}), devDependencies), checked.name
end

---@return ProjectLockFile
local function readLockFile(folder, respell)
    local path = "/" .. fs.combine(folder, "grin.lock")
    local file = { path = path, text = disk.read(path), fields = {}, lock = locks.new({}, {}) }
    if file.text then
        local _, problem = pcall(function()
            file.fields = json.decode(file.text, path)
            file.lock = errors.about(path, installed.readLock, file.fields, respell, folder)
        end)
        file.problem = problem and (mergeConflicts.find(file.text, path) or problem)
    end
    return file
end

local function checkUsable(file, frozen)
    -- A lock from a newer Grin, or with a merge conflict, is not damaged and must not be set aside.
    local mustBeKept = file.problem and errors.is(file.problem, errors.CONFLICT)
    if mustBeKept or (frozen and file.problem) then
        errors.rethrow(file.problem)
    elseif frozen and not file.text then
        errors.raise(errors.NOT_FOUND, "%s does not exist. Sync without --frozen to make it.", file.path)
    end
end

local function writeLockFile(file, fields, note)
    if file.problem then
        disk.write(file.path .. ".damaged", file.text)
        note(file.problem .. " It is set aside as grin.lock.damaged.", true)
    end
    disk.write(file.path .. ".new", json.encode(tables.merge(file.fields, fields), "  ") .. "\n")
    fs.delete(file.path)
    fs.move(file.path .. ".new", file.path)
end

-- A local folder may have changed since the lock was written, so it is always read again.
local function folderEntries(lock)
    local entries = {}
    for _, entry in ipairs(lock.list) do
        if entry.kind == "folder" then
            entries[entry] = true
        end
    end
    return entries
end

---Brings a project's lock up to date, or with the option `frozen`, checks that it is.
---@param job Job
---@param folder string with no leading slash
---@return Lock lock
---@return string name the project's
function projectLock.update(job, folder)
    local direct, givenName = readManifest(folder, job.note)
    local file = readLockFile(folder, job.state.respell)
    checkUsable(file, job.options.frozen)
    for _, entry in ipairs(file.lock.list) do
        job.sources.access.allow({ from = entry.source })
    end

    local lock = resolver.resolve({
        direct = packageLookup.toResolve(job.sources, direct, folder),
        previous = file.lock,
        unlock = folderEntries(file.lock),
        sources = job.sources,
        respell = job.state.respell,
        note = job.note,
    })
    local fields = storedForm(lock, folder)
    local isUpToDate = file.text and not file.problem and json.same(fields, storedForm(file.lock, folder))
    if not isUpToDate then
        if job.options.frozen then
            errors.raise(errors.CONFLICT, "%s is out of date. Sync without --frozen to bring it up to date.", file.path)
        elseif not job.options.dryRun and not fs.isReadOnly(file.path) then
            writeLockFile(file, fields, job.note)
        end
    end

    if givenName then
        return lock, packageNames.parse(givenName)
    end
    return lock, packageNames.derive("local", fs.getName(folder))
end

return projectLock
