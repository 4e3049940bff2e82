-- The requirements stage of `undo`: asks for exactly the requirements and the lock that `undo.json` kept from before
-- the last change. An undo is itself a change, so a second one redoes it.
local disk = require("util.disk")
local errors = require("errors")
local installed = require("store.installed")
local json = require("format.json")
local requirements = require("store.requirements")

local undo = {}

---@param job Job
---@return ResolutionRequest
function undo.request(job)
    local path = fs.combine(job.state.home, "undo.json")
    local text = disk.read(path) or errors.raise(errors.NOT_FOUND, "There is no change to undo.")
    local previous = json.decode(text, "/" .. path)
    return {
        requirements = requirements.read(previous.manifest or {}),
        exactLock = installed.readLock(previous.lock or {}, job.state.respell),
    }
end

return undo
