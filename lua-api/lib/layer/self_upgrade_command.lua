-- The command `grin-get upgrade --self`, which upgrades Grin itself. Only a Grin on the computer's own disk can be
-- upgraded from there, so this is the one command that calls the portable engine directly.
local errors = require("errors")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local screen = require("layer.screen")
local task = require("task")

local selfUpgradeCommand = {}

---Whether the names that were given to `upgrade` mean Grin itself. An installed package called `grin` comes first.
---@param names string[]
---@return boolean
function selfUpgradeCommand.isMeant(names)
    local name = #names == 1 and names[1]:lower() or nil
    return packageNames.isBuiltIn(name) or name == "grin" and not lists.any(grin.list() or {}, function(package)
        return package.name:lower():find("/grin$")
    end)
end

---@param shell table
---@param options table
function selfUpgradeCommand.run(shell, options)
    if grin.engine == "java" then
        errors.raise(errors.CONFLICT, "This Grin is part of the program that runs the computer. Upgrade that program.")
    elseif require("home") ~= "grin" then
        errors.raise(errors.CONFLICT, "This Grin is in /%s, so it cannot upgrade itself. If a datapack holds it, the"
            .. " server's admin can make that again with a newer Grin.", require("home"))
    end
    local current = grin.VERSION
    ---@type SelfUpgrade?, string?
    local offer, problem = task.run(require, "engine.jobs").run("selfUpgrade", options, shell)
    if not offer then
        errors.rethrow(problem)
    elseif not offer.isNewer then
        screen.line(("Grin %s is up to date: %s has %s."):format(current, offer.from, offer.version))
    elseif options.dryRun then
        screen.line(("Would upgrade Grin %s to %s from %s."):format(current, offer.version, offer.from))
    else
        screen.line(("Upgraded Grin %s to %s from %s."):format(current, offer.version, offer.from), colours.lime)
        screen.line("Reboot, so that running programs use it too.")
    end
end

return selfUpgradeCommand
