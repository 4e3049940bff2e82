-- `grin.startups` and `grin.setStartup`, which show and change what the packages run at boot, and the `startup` command
-- of `grin-get` over them.
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local packageList = require("layer.package_list")
local screen = require("layer.screen")
local serviceLog = require("layer.service_log")
local services = require("layer.services")
local session = require("layer.session")
local startupChoices = require("layer.startup_choices")
local tables = require("util.tables")

local startupSettings = {}

local CHOICES = { "on", "off", "background" }

---@class ListedStartup
---@field name string its package's
---@field kind "startup"|"service"
---@field path string
---@field choice StartupChoice
---@field state "running"|"restarting"|"ended"|nil for what was started behind the shell
---@field log string? its path, if there is one

---@return ListedStartup[]
function startupSettings.startups()
    packageList.refresh()
    local choices = startupChoices.read()
    local listed = {}
    for _, package in ipairs(packageList.active()) do
        local log = serviceLog.pathOf(package.name)
        for _, kind in ipairs({ "startup", "service" }) do
            listed[#listed + 1] = package[kind] and {
                name = package.name,
                kind = kind,
                path = package[kind],
                choice = startupChoices.of(choices, package),
                state = services.stateOf(package, package[kind]),
                log = fs.exists(log) and log or nil,
            }
        end
    end
    return listed
end

-- A package is named in full, by an earlier name, or by the repository's part alone.
local function findPackage(written)
    packageList.refresh()
    local found = lists.filter(packageList.active(), function(package)
        return lists.any(lists.append({ package.name, fs.getName(package.name) }, package.aliases), function(name)
            return name:lower() == written:lower()
        end)
    end)
    if #found == 0 then
        errors.raise(errors.NOT_FOUND, "%s is not installed.", written)
    elseif #found > 1 then
        errors.raise(errors.INVALID_INPUT, "%s could be %s or %s.", written, found[1].name, found[2].name)
    elseif not (found[1].startup or found[1].service) then
        errors.raise(errors.NOT_FOUND, "%s has no startup or service.", found[1].name)
    end
    return found[1]
end

local function choose(name, choice)
    if not lists.contains(CHOICES, choice) then
        errors.raise(errors.INVALID_INPUT, "Choose on, off or background, as in: grin-get startup %s off", name)
    end
    local package = findPackage(name)
    local choices = startupChoices.read()
    for _, alias in ipairs(package.aliases) do
        choices[alias:lower()] = nil
    end
    choices[package.name:lower()] = choice
    disk.write(startupChoices.path(), table.concat(lists.map(tables.keys(choices), function(chosenFor)
        return chosenFor .. " " .. choices[chosenFor] .. "\n"
    end)))
    session.updateServices()
    return package.name
end

---@param name string
---@param choice StartupChoice
---@return string? name the package's in full
---@return string? problem
function startupSettings.setStartup(name, choice)
    grin.expect("string", name)
    local ok, result = pcall(choose, name, choice)
    if not ok then
        return nil, result
    end
    return result
end

---@type Command
function startupSettings.command(_, words)
    local chosen = #words > 0 and choose(words[1], not words[3] and words[2])
    local listed = startupSettings.startups()
    for _, entry in ipairs(listed) do
        if not chosen or entry.name == chosen then
            local isWaiting = chosen and entry.choice ~= "off"
            local state = entry.state and ", " .. entry.state or isWaiting and ", from the next boot"
            screen.row(("%s %s: %s%s"):format(entry.name, entry.kind, entry.choice, state or ""), entry.log)
        end
    end
    if #listed == 0 then
        screen.line("No package has a startup or a service.")
    elseif settings.get("grin.startup") == false then
        screen.line("None runs while the setting grin.startup is false.", colours.orange)
    end
end

return startupSettings
