-- The requirements stage of `reinstall`: the named packages are unpacked again at the versions that they have, which
-- also runs their `prepare` scripts again.
local errors = require("errors")
local lists = require("util.lists")
local packageLookup = require("engine.package_lookup")
local repair = require("engine.actions.repair")

local reinstall = {}

---@param job Job
---@param given string|string[]|nil the names
---@return ResolutionRequest
function reinstall.request(job, given)
    local ids = {}
    for _, text in ipairs(lists.wrap(given) or {}) do
        for _, entry in ipairs(packageLookup.requireLocked(job, text)) do
            ids[entry.id] = true
        end
    end
    if next(ids) == nil then
        errors.raise(errors.INVALID_INPUT, "Name a package to reinstall.")
    end
    return repair.request(job, ids)
end

return reinstall
