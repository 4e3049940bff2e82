-- The requirements stage of `undo`: asks for exactly the requirements and the lock that `undo.json` kept from before
-- the last change. An undo is itself a change, so a second one redoes it.
local disk = require("util.disk")
local errors = require("errors")
local installed = require("store.installed")
local json = require("format.json")
local lists = require("util.lists")
local lockJson = require("model.lock_json")
local requirements = require("store.requirements")
local strings = require("util.strings")

local undo = {}

---@param job Job
---@return ResolutionRequest
function undo.request(job)
    local path = fs.combine(job.state.home, "undo.json")
    local text = disk.read(path) or errors.raise(errors.NOT_FOUND, "There is no change to undo.")
    local previous = json.decode(text, "/" .. path)
    local lock = installed.readLock(previous.lock or {}, job.state.respell)
    -- An installer that ran with other arguments is taken back, by running its earlier line.
    local function staysAsItIs(id)
        return (lock.packages[id] or {}).source == (job.state.lock.packages[id] or {}).source
    end
    if lists.any(previous.repeated or {}, staysAsItIs) then
        local limit = "The last change ran the installer of " .. strings.summarise(previous.repeated)
            .. ". Only remove takes that back, since Grin keeps no files of an earlier run."
        if json.same(lockJson.write(lock), lockJson.write(job.state.lock)) then
            errors.raise(errors.REFUSED, "%s", limit)
        end
        job.note(limit, true)
    end
    return {
        requirements = requirements.read(previous.manifest or {}),
        exactLock = lock,
        confirmed = previous.confirmed or {},
    }
end

return undo
