-- The `grin` table of the portable engine; docs/lua-api.md describes it. Whatever fetches or changes something is
-- loaded on first use, so that a boot pays only for reading what is installed.
local installed = require("store.installed")
local queries = require("engine.queries")
local task = require("task")
local util = require("util")

local api = util.merge(queries.api, { engine = "portable", VERSION = "@GRIN_VERSION@", PASTEBIN_CODE = "VuBNx3va" })

-- Each function, and which of its arguments holds the options.
for name, position in pairs({
    install = 2, remove = 2, upgrade = 2, sync = 2, info = 2, search = 2, undo = 1, verify = 1, get = 3,
}) do
    api[name] = function(...)
        return task.run(require, "engine.jobs").run(name, select(position, ...) or nil, ...)
    end
end

---@param options table?
---@return table[]? packages
---@return string? problem
function api.list(options)
    if options and options.outdated then
        return require("engine.jobs").run("outdated", options)
    elseif fs.exists(fs.combine(api.getGrinDir(), ".change")) then
        require("engine.jobs").recover()
    end
    local state = queries.read()
    for _, reason in pairs(options and options.onMessage and state.damaged or {}) do
        options.onMessage(reason .. " Going by the folders.", true)
    end
    return util.map(state.present.list, function(entry)
        local package = installed.describe(state, state.present, entry)
        return util.merge(package, installed.layout(package.path, entry.options))
    end)
end

return api
