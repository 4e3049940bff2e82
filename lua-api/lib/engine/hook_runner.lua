-- Runs packages' `remove` and `prepare` scripts as programs, with the user's keyboard. What `prepare` does to its own
-- package counts as installed, and not as the user's edit.
local checksums = require("store.checksums")
local disk = require("util.disk")
local errors = require("errors")
local locks = require("model.locks")
local packageList = require("layer.package_list")
local placedRecord = require("store.placed_record")
local programs = require("layer.programs")
local searchPaths = require("engine.search_paths")
local stateCache = require("engine.state_cache")
local tables = require("util.tables")
local task = require("task")

local hookRunner = {}

local function execute(hook, progress)
    local package = hook.package
    local run = task.current()
    progress("")
    -- The script must see the packages that are on the disk at this moment.
    stateCache.forget()
    packageList.refresh()

    run.interactive = true
    local isDependency = tostring(not package.direct)
    local succeeded = programs.run(searchPaths.shell, hook.path, package.id, package.path, isDependency)
    run.interactive = false
    if not succeeded then
        errors.raise(errors.SCRIPT,
            "%s: its %s script failed. The packages are as they were. To go on without scripts, add --no-scripts.",
            locks.title(package), hook.name)
    end
end

-- Returns whether a file that was recorded is among the changes. The paths of the others are put into `added`.
local function acceptChanges(recorded, before, after, added)
    local hasChangedAny = false
    for _, path in ipairs(tables.keys(tables.merge(before, after))) do
        if before[path] ~= after[path] then
            if recorded[path] then
                hasChangedAny = true
            elseif after[path] then
                added[#added + 1] = path
            end
            recorded[path] = after[path]
        end
    end
    return hasChangedAny
end

local function prepare(hook, progress)
    local placed = placedRecord.read(hook.root)
    local placedBefore = checksums.ofPlaced(placed)
    local before = checksums.compute(hook.root)
    execute(hook, progress)

    -- The script may have deleted the record, which lies beside its package.
    local recorded = checksums.read(hook.root) or tables.copy(before)
    local added = {}
    local hasChangedAny = acceptChanges(recorded, before, checksums.compute(hook.root), added)
    if placed.at then
        hasChangedAny = acceptChanges(placed.files, placedBefore, checksums.ofPlaced(placed), added) or hasChangedAny
        disk.write(placedRecord.encode(placed))
    end
    checksums.write(hook.root, recorded, added, hasChangedAny)
end

---Runs hooks in order, and raises an error of the kind `SCRIPT` at the first that fails.
---@param hooks Hook[]
---@param progress fun(text: string)
function hookRunner.runAll(hooks, progress)
    for _, hook in ipairs(hooks) do
        if hook.name == "prepare" then
            prepare(hook, progress)
        else
            execute(hook, progress)
        end
    end
end

return hookRunner
