-- The requirements stage of `verify --repair`: the requirements stay as they are, and the faulty packages are unpacked
-- again.
local locks = require("model.locks")

local repair = {}

---@param job Job
---@param ids table<string, true> the faulty packages
---@return ResolutionRequest
function repair.request(job, ids)
    local unlock = {}
    for _, entry in ipairs(job.state.lock.list) do
        -- An entry that was adopted after a lock was lost has no download yet, so its source has to be asked.
        if ids[entry.id] and locks.isAdopted(entry) then
            unlock[entry] = true
        end
    end
    return { requirements = job.state.requirements, unlock = unlock, reinstall = ids }
end

return repair
