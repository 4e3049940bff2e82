-- The last stage of an operation, and the only one that changes packages: it runs the `remove` hooks, commits the
-- plan's transaction, and runs the `prepare` hooks. If a hook fails, the packages end up as they were.
local entries = require("format.entries")
local hookRunner = require("engine.hook_runner")
local libraryLoader = require("engine.library_loader")
local plannedMoves = require("store.planned_moves")
local transaction = require("store.transaction")

local transactionStage = {}

---If it raises, `journal.recover` puts the disk right.
---@param plan Plan
---@param progress fun(text: string)
function transactionStage.run(plan, progress)
    if plan.deleteFirst then
        -- A damaged archive has to show before the old version is given up for it.
        for _, write in ipairs(plan.transaction.writes) do
            entries.preload(write.files or {})
        end
        for _, move in ipairs(plannedMoves.toPlay(plan.transaction.moves)) do
            entries.preload(move.files or {})
        end
    end
    hookRunner.runAll(plan.hooks.remove, progress)
    for _, path in ipairs(plan.deleteFirst or {}) do
        fs.delete(path)
    end

    local prepare
    if #plan.hooks.prepare > 0 then
        function prepare()
            hookRunner.runAll(plan.hooks.prepare, progress)
        end
    end
    if plan.isFull then
        transaction.commitInPlace(plan.transaction)
    else
        transaction.commit(plan.transaction, progress, prepare)
    end

    for _, package in ipairs(plan.removed) do
        libraryLoader.unload(package.path)
    end
end

return transactionStage
