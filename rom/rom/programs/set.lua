-- Shows settings, or changes one and saves them all.
local import = debug.getregistry().romImport

local function shown(value)
    return textutils.serialize(value)
end

local function listAll()
    local lines = {}
    for i, name in ipairs(settings.getNames()) do lines[i] = shown(name) .. " is " .. shown(settings.get(name)) end
    textutils.pagedPrint(table.concat(lines, "\n"), select(2, term.getCursorPos()) - 3)
end

local function describe(name)
    local details = settings.getDetails(name)
    local differs = details.default ~= nil and shown(details.default) ~= shown(details.value)
    local note = differs and " (default is " .. shown(details.default) .. ")" or ""
    print(name .. " is " .. shown(details.value) .. note)
    if details.description then print(details.description) end
end

local function change(name, text)
    local value, wanted = import("system/default_settings").parse(text), settings.getDetails(name).type
    if value == nil then
        settings.unset(name)
        print(shown(name) .. " unset")
    elseif wanted and wanted ~= type(value) then
        return printError(shown(text) .. " is not a valid " .. wanted .. ".")
    else
        settings.set(name, value)
        print(shown(name) .. " set to " .. shown(value))
    end
    if not settings.save() then printError("Cannot save /.settings, so this lasts only until a reboot.") end
end

local name, text = ...
if text then change(name, text) elseif name then describe(name) else listAll() end
