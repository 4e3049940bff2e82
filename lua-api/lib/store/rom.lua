-- The packages that a datapack keeps beside Grin in the ROM. They count as installed, and are never written or removed.
local json = require("format.json")
local locks = require("model.locks")
local util = require("util")

local rom = {}

local HOME = require("home")
local packed

local function read()
    local contents = util.read(HOME .. "/grin.lock")
    local lock = contents and locks.read(json.decode(contents, "/" .. HOME .. "/grin.lock"), tostring, "")
    for _, entry in ipairs(lock and lock.list or {}) do
        entry.root = HOME .. "/packages/" .. entry.id
    end
    return lock or locks.new({}, {})
end

---Adds them to a state's `present` and `known`, each with its `root`. The player's own choices come first.
---@param state State
function rom.complete(state)
    packed = packed or read()
    local requires = util.filter(packed.requires, function(edge)
        return not util.find(locks.versionsOf(state.present, edge.package:match("(.*)/")), function(entry)
            return state.lock.direct[entry.id]
        end)
    end)
    local function under(lock)
        return util.append(util.append({}, packed.list), lock.list)
    end
    state.present = locks.new(util.append(requires, state.lock.requires), under(state.present))
    state.known = locks.new(state.lock.requires, under(state.lock))
end

return rom
