-- Completes the words of `grin-get` in the shell: commands, flags, paths and package names. It makes no request.
local arguments = require("layer.arguments")
local json = require("format.json")
local lists = require("util.lists")
local packageList = require("layer.package_list")
local strings = require("util.strings")
local tables = require("util.tables")

local completion = {}

local TAKES_INSTALLED_NAMES = { remove = true, upgrade = true, reinstall = true, info = true, startup = true }

local function endingsOf(text, choices)
    local endings = {}
    for _, choice in ipairs(choices) do
        if strings.startsWith(choice:lower(), text:lower()) then
            endings[#endings + 1] = choice:sub(#text + 1)
        end
    end
    return endings
end

---@param shell table
---@param position number which argument is being typed
---@param text string
---@param previous string[] the program's name, then the arguments before this one
---@return string[] endings
function completion.complete(shell, position, text, previous)
    local command = arguments.commandFor(previous[2])
    if position == 1 then
        return endingsOf(text, lists.map(tables.keys(arguments.FLAGS), function(name)
            return name .. " "
        end))
    elseif arguments.FLAGS[command] and text:find("^%-") then
        return endingsOf(text, tables.keys(arguments.FLAGS[command]))
    elseif command == "sync" or text:find("^[./]") then
        return fs.complete(text, shell.dir(), true, true)
    elseif command == "startup" and previous[3] then
        return endingsOf(text, { "on", "off", "background" })
    elseif TAKES_INSTALLED_NAMES[command] then
        return endingsOf(text, lists.map(packageList.active(), function(package)
            return package.name
        end))
    elseif command == "install" then
        return endingsOf(text, tables.keys(json.read(require("source.built_in_index")).packages))
    end
    return {}
end

return completion
