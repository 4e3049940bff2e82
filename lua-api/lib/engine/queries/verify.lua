-- `grin.verify`: finds the installed files that are missing or changed, and with the option `repair`, unpacks their
-- packages again. Files that the user added are no problem, nor are edits to those that the manifest's `keep` names.
local checksums = require("store.checksums")
local glob = require("model.glob")
local locks = require("model.locks")
local manifest = require("model.manifest")
local tables = require("util.tables")

local verify = {}

---@class FileProblem
---@field package string an id
---@field path string in the package; empty if the whole folder is missing
---@field problem "missing"|"changed"

local function problemsOf(state, id)
    if not state.present.packages[id] then
        return { { package = id, path = "", problem = "missing" } }
    end
    local root = state.packages .. id
    local statuses = checksums.compare(root) or {}
    local isKept = glob.any(manifest.installed(root).keep)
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
    local faultyIds = {}
    for _, entry in ipairs(job.state.lock.list) do
        job.progress("Checking " .. locks.title(entry))
        for _, problem in ipairs(problemsOf(job.state, entry.id)) do
            problems[#problems + 1] = problem
            faultyIds[entry.id] = true
        end
    end
    if job.options.repair and #problems > 0 then
        require("engine.operation").apply(job, require("engine.actions.repair"), faultyIds)
    end
    return problems
end

return verify
