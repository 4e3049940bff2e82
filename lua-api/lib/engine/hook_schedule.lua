-- Which scripts a change runs: `remove` for a package whose last version goes, and `prepare` for each that is unpacked,
-- dependencies first. A script that is outside its package is refused here, before anything has changed.
local entries = require("format.entries")
local errors = require("errors")
local installed = require("store.installed")
local locks = require("model.locks")
local manifest = require("model.manifest")
local packagePaths = require("store.package_paths")

local hookSchedule = {}

---@class Hook
---@field name "prepare"|"remove"
---@field public package InstalledPackage
---@field path string the script's
---@field root string the package's own folder

---@class HookSchedule
---@field remove Hook[]
---@field prepare Hook[]
---@field descriptions string[] of all of them, in the order in which they run

---@return HookSchedule schedule with no hooks
function hookSchedule.none()
    return { remove = {}, prepare = {}, descriptions = {} }
end

-- The script is looked for, in any letter case, among the incoming files, or on the disk if there are none.
local function addIfDeclared(schedule, name, package, root, scripts, incomingFiles)
    local script = scripts[name]
    if not script then
        return
    end
    script = incomingFiles and entries.spelling(incomingFiles, fs.combine(script, "")) or script
    local title = locks.title(package)
    local path = packagePaths.inside(package.path, script)
    if not path then
        errors.raise(errors.REFUSED, "%s: its %s script is not a file of the package. Try --no-scripts.", title, name)
    end
    table.insert(schedule[name], { name = name, package = package, path = path, root = root })
    table.insert(schedule.descriptions, ("%s: %s (%s)"):format(title, name, script))
end

---@param state State
---@param lock Lock the new one
---@param difference Difference
---@param incoming Incoming
---@return HookSchedule
function hookSchedule.of(state, lock, difference, incoming)
    local schedule = hookSchedule.none()
    for _, entry in ipairs(difference.removed) do
        if #locks.versionsOf(lock, entry.name) == 0 then
            local package = installed.describe(state, state.present, entry)
            local root = installed.rootOf(state, entry)
            addIfDeclared(schedule, "remove", package, root, manifest.installed(root).scripts)
        end
    end
    for _, entry in ipairs(difference.added) do
        if incoming[entry] then
            local package = installed.describe(state, lock, entry)
            local root = installed.rootOf(state, entry)
            addIfDeclared(schedule, "prepare", package, root, incoming[entry].manifest.scripts, incoming[entry].files)
        end
    end
    return schedule
end

return hookSchedule
