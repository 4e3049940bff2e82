-- Looks over the fetched packages before they are planned. It warns of mistakes in their manifests, and spells their
-- paths as the computer's disk will store them.
local diskSpelling = require("store.disk_spelling")
local errors = require("errors")
local json = require("format.json")
local locks = require("model.locks")
local manifestWarnings = require("engine.manifest_warnings")
local tables = require("util.tables")

local incomingCheck = {}

-- A package that is only being repaired had its warnings when it was added.
local function isRepair(state, entry)
    local old = state.present.packages[entry.id]
    return old and old.sha256 == entry.sha256 and json.same(old.options, entry.options)
end

---@param state State
---@param added LockEntry[]
---@param incoming Incoming whose packages are replaced by ones with the disk's spelling
---@param note Note
function incomingCheck.run(state, added, incoming, note)
    for _, entry in ipairs(added) do
        local fetched = incoming[entry]
        if fetched then
            if not isRepair(state, entry) then
                manifestWarnings.report(entry, fetched, note)
            end
            local files = errors.about(locks.title(entry), diskSpelling.apply, state.home, entry.id, fetched.files)
            incoming[entry] = tables.merge(fetched, { files = files })
        end
    end
end

return incomingCheck
