-- Looks over the fetched packages before they are planned. It warns of mistakes in their manifests, and spells their
-- paths as the computer's disk will store them.
local diskSpelling = require("store.disk_spelling")
local errors = require("errors")
local locks = require("model.locks")
local manifestWarnings = require("engine.manifest_warnings")
local tables = require("util.tables")

local incomingCheck = {}

---@param job Job
---@param added LockEntry[]
---@param incoming Incoming whose packages are replaced by ones with the disk's spelling
---@param reinstall table<string, true> the ids that are being repaired, which had their warnings when they were added
function incomingCheck.run(job, added, incoming, reinstall)
    for _, entry in ipairs(added) do
        local fetched = incoming[entry]
        if fetched then
            if not reinstall[entry.id] then
                manifestWarnings.report(entry, fetched, job.note)
            end
            local files = errors.about(locks.title(entry), diskSpelling.apply, job.state.home, entry.id, fetched.files)
            incoming[entry] = tables.merge(fetched, { files = files })
        end
    end
end

return incomingCheck
