-- Forgets what the computer keeps about a package's startup and service once no version of it is left: the player's
-- choice in `grin/startups.txt`, and the log. Both go in the transaction that removes the package.
local disk = require("util.disk")
local locks = require("model.locks")
local transaction = require("store.transaction")

local startupRecords = {}

---@param state State
---@param change Transaction
---@param newLock Lock
function startupRecords.plan(state, change, newLock)
    local function isLeaving(name)
        return #locks.versionsOf(state.lock, name) > 0 and #locks.versionsOf(newLock, name) == 0
    end

    local choicesPath = fs.combine(state.home, "startups.txt")
    local choices = disk.read(choicesPath) or ""
    local kept = choices:gsub("(%S+)[^\n]*\n?", function(name)
        return isLeaving(name) and ""
    end)
    if kept == "" and choices ~= "" then
        table.insert(change.deletions, choicesPath)
    elseif kept ~= choices then
        transaction.addFile(change, choicesPath, kept)
    end

    local logs = fs.combine(state.home, "logs")
    for _, file in ipairs(fs.isDir(logs) and fs.list(logs) or {}) do
        if isLeaving((file:gsub("^(.-)%+(.*)%.log$", "%1/%2"))) then
            table.insert(change.deletions, logs .. "/" .. file)
        end
    end
end

return startupRecords
