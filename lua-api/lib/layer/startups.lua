-- Decides what the packages run at boot. Startups run side by side, each at most once a boot and after those of its
-- dependencies have begun. Services, and startups that the player has moved to the background, go to `layer.services`.
local startupChoices = require("layer.startup_choices")
local tables = require("util.tables")

local startups = {}

local startedNames = {}
local hasHadServices = false

-- The active packages that have a startup or a service, dependencies first.
local function inStartingOrder(packages)
    local unvisited = {}
    local bootingIds = {}
    for _, package in ipairs(packages) do
        unvisited[package.id] = package
        bootingIds[package.id] = package.startup or package.service
    end
    local ordered = {}
    local function visitAll(ids)
        for _, id in ipairs(ids) do
            local package = unvisited[id]
            if package then
                unvisited[id] = nil
                visitAll(package.dependencies)
                if package.active and bootingIds[id] then
                    ordered[#ordered + 1] = package
                end
            end
        end
    end
    visitAll(tables.keys(bootingIds))
    return ordered
end

-- The packages whose startups run in the foreground, and the files that run behind the shell.
local function wantedBy(packages)
    local foreground, background = {}, {}
    local choices
    for _, package in ipairs(settings.get("grin.startup") == false and {} or inStartingOrder(packages)) do
        choices = choices or startupChoices.read()
        local choice = startupChoices.of(choices, package)
        if package.service and choice ~= "off" then
            background[#background + 1] = { package = package, path = package.service }
        end
        if package.startup and choice == "on" then
            foreground[#foreground + 1] = package
        elseif package.startup and choice == "background" then
            background[#background + 1] = { package = package, path = package.startup }
        end
    end
    return foreground, background
end

---Starts and stops what runs behind the shell, so that it matches the packages and the player's choices.
---@param packages ListedPackage[] all of them
---@param shell table
---@param replaced { id: string }[]? the packages whose files are new
function startups.updateServices(packages, shell, replaced)
    local _, background = wantedBy(packages)
    hasHadServices = hasHadServices or #background > 0
    if hasHadServices then
        require("layer.services").update(background, shell, replaced)
    end
end

---Runs the startups that have not run in this boot, and returns when all have ended or on Ctrl+T.
---@param packages ListedPackage[]
---@param shell table
function startups.run(packages, shell)
    local due = {}
    for _, package in ipairs((wantedBy(packages))) do
        if not startedNames[package.name] then
            startedNames[package.name] = true
            due[#due + 1] = package
        end
    end
    if #due > 0 then
        require("layer.foreground_startups").run(due, shell)
    end
end

return startups
