-- The second stage of an operation: from an action's request to the new lock. Every locked version that still satisfies
-- is kept, unless the request unlocks it. It may ask the sources, and it writes nothing.
local errors = require("errors")
local json = require("format.json")
local lockJson = require("model.lock_json")
local packageLookup = require("engine.package_lookup")
local requirements = require("store.requirements")
local resolver = require("resolve.resolver")

local lockStage = {}

---@param state State
---@param request ResolutionRequest
---@param sources Sources
---@param note Note
---@return Lock
function lockStage.run(state, request, sources, note)
    if request.exactLock then
        return request.exactLock
    end
    local lock = resolver.resolve({
        direct = packageLookup.toResolve(sources, requirements.list(request.requirements)),
        previous = state.lockWithRom,
        unlock = request.unlock,
        fixed = request.fixed,
        sources = sources,
        respell = state.respell,
        note = note,
    })
    if request.frozen and not json.same(lockJson.write(lock), lockJson.write(state.lock)) then
        errors.raise(errors.CONFLICT, "/%s/grin.lock is out of date. Sync without --frozen to bring it up to date.",
            state.home)
    end
    return lock
end

return lockStage
