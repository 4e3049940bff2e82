-- `grin.verify`: finds the installed files that are missing or changed, and with the option `repair`, unpacks their
-- packages again. Files that the user added are no problem, nor are edits to those that `keep` names.
-- Grin's own files and records are checked too, and reported under its built-in package.
local checksums = require("store.checksums")
local disk = require("util.disk")
local glob = require("model.glob")
local lists = require("util.lists")
local locks = require("model.locks")
local manifest = require("model.manifest")
local ownFiles = require("store.own_files")
local packageLocator = require("engine.package_locator")
local placedRecord = require("store.placed_record")
local tables = require("util.tables")

local verify = {}

---@class FileProblem
---@field public package string an id
---@field path string in the package; empty if the whole folder is missing; from `/` for Grin's own
---@field problem "missing"|"changed"

local function problemsOf(state, entry)
    local id = entry.id
    local root = state.packages .. id
    local record = placedRecord.read(root)
    local isWaiting = locks.isInstaller(entry) and require("installer.gate").isWaiting(state, entry)
    if not state.present.packages[id] or (locks.at(entry) and not record.at) or isWaiting then
        return { { package = id, path = "", problem = "missing" } }
    end
    local statuses = checksums.compare(root) or {}
    local actual = checksums.ofPlaced(record)
    for path, checksum in pairs(record.files) do
        if actual[path] ~= checksum and not placedRecord.isShared(record, path) then
            statuses[placedRecord.relative(record, path)] = actual[path] and "changed" or "missing"
        end
    end
    local isKept = glob.any(lists.concat(manifest.installed(root).keep, locks.keep(entry)))
    local problems = {}
    for _, path in ipairs(tables.keys(statuses)) do
        local status = statuses[path]
        if status == "missing" or (status == "changed" and not isKept(path)) then
            problems[#problems + 1] = { package = id, path = path, problem = status }
        end
    end
    return problems
end

---@param job Job
---@return FileProblem[] problems as they were before any repair
function verify.run(job)
    local problems = {}
    local ownFaults = ownFiles.faults()
    for _, path in ipairs(lists.concat(ownFaults, tables.keys(job.state.damaged))) do
        local problem = disk.isFile(path) and "changed" or "missing"
        table.insert(problems, { package = packageLocator.builtIn.id, path = "/" .. path, problem = problem })
    end
    local faultyIds = {}
    for _, entry in ipairs(job.state.lock.list) do
        job.progress("Checking " .. locks.title(entry))
        for _, problem in ipairs(problemsOf(job.state, entry)) do
            problems[#problems + 1] = problem
            faultyIds[entry.id] = true
        end
    end
    if job.options.repair and #problems > 0 then
        require("engine.operation").apply(job, require("engine.actions.repair"), faultyIds)
        ownFiles.repair(ownFaults, job.options.dryRun)
    end
    return problems
end

return verify
