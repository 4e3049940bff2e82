-- The player's choice of what each package runs at boot. `grin/startups.txt` holds a line "NAME CHOICE" for each
-- package that has one. A choice is kept by name, so it outlasts upgrades, and the engines forget it with the package.
local disk = require("util.disk")

local startupChoices = {}

---@alias StartupChoice "on"|"off"|"background"

---@return string path
function startupChoices.path()
    return fs.combine(grin.getGrinDir(), "startups.txt")
end

---@return table<string, string> choices by name, in lower case
function startupChoices.read()
    local choices = {}
    for name, choice in (disk.read(startupChoices.path()) or ""):lower():gmatch("([%w._-]+/%S+)[ \t]+(%a+)") do
        if choice == "on" or choice == "off" or choice == "background" then
            choices[name] = choice
        end
    end
    return choices
end

---What holds for a package: the player's choice, also one made under an earlier name, or else its default.
---@param choices table<string, string>
---@param package ListedPackage
---@return StartupChoice
function startupChoices.of(choices, package)
    local choice = choices[package.name:lower()]
    for _, alias in ipairs(package.aliases) do
        choice = choice or choices[alias:lower()]
    end
    return choice or package.layout and package.layout.startupOff and "off" or "on"
end

return startupChoices
