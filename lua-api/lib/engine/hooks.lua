-- The `remove` and `prepare` scripts of a change.
local imports = require("layer.imports")
local installed = require("store.installed")
local queries = require("engine.queries")
local sums = require("store.sums")
local task = require("task")
local util = require("util")

local hooks = {}

---@param job Job
---@param name "prepare"|"remove"
---@param package table as the API shows it
---@param scripts table<string, string> from its manifest
---@return table? hook
function hooks.find(job, name, package, scripts)
    local title, written = package.name .. " " .. package.version, not job.options.noScripts and scripts[name]
    return written and {
        name = name,
        package = package,
        failure = ("%s: its %s script failed. The packages are as they were. To go on without scripts, add"
            .. " --no-scripts."):format(title, name),
        text = ("%s: %s (%s)"):format(title, name, written),
        path = installed.inside(package.path, written)
            or util.fail("%s: its %s script is not a file of the package. Try --no-scripts.", title, name),
    } or nil
end

---Runs a hook, and raises if it fails. What it does to its own package counts as installed, not as the user's edit.
---@param job Job
---@param hook table
function hooks.run(job, hook)
    local package, run = hook.package, task.current()
    local before = sums.actual(package.path)
    job.progress("")
    queries.forget()
    imports.refresh()
    run.interactive = true
    local ok = imports.execute(queries.shell, hook.path, package.id, package.path, tostring(not package.direct))
    run.interactive = false
    if not ok then
        error(hook.failure, 0)
    elseif hook.name == "prepare" then
        local recorded, after = sums.recorded(package.path), sums.actual(package.path)
        for path in pairs(util.merge(before, after)) do
            if before[path] ~= after[path] then
                recorded[path] = after[path]
            end
        end
        util.write(package.path .. ".sums", sums.text(recorded))
    end
end

return hooks
