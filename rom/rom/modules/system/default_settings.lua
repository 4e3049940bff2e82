-- Defines the ROM's built-in settings, and applies the default values that the host gives for them.
local defaults = {}

local definitions = {
    { "bios.strict_globals", false, "Makes it an error for a program to create a global." },
    { "bios.use_multishell", true, "Gives the shell tabs, on a computer with colours." },
    { "edit.autocomplete", true, "Suggests Lua names in the editor." },
    { "edit.default_extension", "lua", "Added to the name of a new file that has no extension." },
    { "list.show_hidden", false, "Lists names that start with a dot." },
    { "lua.autocomplete", true, "Suggests names at the Lua prompt." },
    { "lua.function_args", true, "Shows the parameters of functions at the Lua prompt." },
    { "lua.function_source", false, "Shows where functions were defined at the Lua prompt." },
    { "lua.warn_against_use_of_local", true, "Warns that a local lasts for one line of the Lua prompt." },
    { "motd.enable", true, "Shows a tip at boot." },
    { "motd.path", "/rom/motd.txt:/motd.txt", "The files that tips come from, separated by colons." },
    { "paint.default_extension", "nfp", "The extension that painting programs give to images." },
    { "shell.allow_disk_startup", true, "Runs the startup files of an attached disk at boot." },
    { "shell.allow_startup", true, "Runs the computer's startup files at boot." },
    { "shell.autocomplete", true, "Suggests programs and arguments in the shell." },
    { "shell.autocomplete_hidden", false, "Also suggests names that start with a dot." },
}

---@param text string
---@return boolean|number|string|nil value what the text means as the value of a setting
function defaults.parse(text)
    if text == "nil" then return nil end
    if text == "true" or text == "false" then return text == "true" end
    return tonumber(text) or text
end

---@param hostValues string pairs such as "name=value", separated by commas
function defaults.apply(hostValues)
    for _, row in ipairs(definitions) do
        settings.define(row[1], { default = row[2], type = type(row[2]), description = row[3] })
    end
    for name, text in hostValues:gmatch("([^,=]*)=([^,]*)") do
        local value = defaults.parse(text)
        if value == nil then settings.unset(name) else settings.set(name, value) end
    end
end

return defaults
