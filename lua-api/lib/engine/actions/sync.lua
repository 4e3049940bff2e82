-- The requirements stage of `sync`. Without a folder, it asks for what the computer's own `grin.json` says. With a
-- project's folder, the project's requirements replace those that it brought before, and its lock decides the versions.
local requirements = require("store.requirements")
local tables = require("util.tables")

local sync = {}

---@param job Job
---@param folder string? a project's
---@return ResolutionRequest
function sync.request(job, folder)
    if not folder then
        return { requirements = job.state.requirements, frozen = job.options.frozen }
    end
    local lock, project = require("engine.project_lock").update(job, fs.combine(folder, ""))
    local members = tables.copy(job.state.requirements)
    requirements.removeIf(members, function(member)
        return member.project and member.project:lower() == project:lower()
    end)
    for _, edge in ipairs(lock.requires) do
        requirements.add(members, edge, lock.packages[edge.package].name, project)
    end
    return { requirements = members, fixed = lock }
end

return sync
