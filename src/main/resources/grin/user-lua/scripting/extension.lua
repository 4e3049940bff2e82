-- Loads one extension file, and collects the sources and commands that it registers. The file gets its own globals and
-- its own `grin` table, with the functions that only extensions have. Java passes the file and those functions in the
-- global _GRIN_EXTENSION, which is cleared before the extension runs.
local macro = require("macro")

local host = _G._GRIN_EXTENSION
_G._GRIN_EXTENSION = nil

local extension = {}

-- Returns a field of a definition, or raises if it has none of the given types. Call it directly from a register
-- function, so that the error names the extension's line.
local function field(definition, name, ...)
    local value = definition[name]
    for _, allowed in ipairs({ ... }) do
        if type(value) == allowed then
            return value
        end
    end
    local wanted = table.concat({ ... }, " or "):gsub(" or nil$", "")
    error(("%s must be a %s, not %s"):format(name, wanted, type(value)), 3)
end

-- Reads a register function's arguments: one table, or a name followed by a table or the command's function.
local function definitionOf(first, second)
    local body = type(second) == "function" and { run = second } or second or first
    if type(body) ~= "table" then
        error("expected a table of fields, not " .. type(body), 3)
    end
    return setmetatable({ name = second and first }, { __index = body })
end

local function download(url, headers)
    if not http then
        return nil, tostring(url) .. ": Grin is offline."
    end
    local response, problem, errorResponse = http.get(url, headers, true)
    if errorResponse then
        problem = "the server answered " .. errorResponse.getResponseCode()
        errorResponse.close()
    end
    if not response then
        return nil, ("%s: %s."):format(url, problem)
    end
    local contents = response.readAll()
    response.close()
    return contents or ""
end

---Runs the extension's file. An error in the file is raised to the caller.
---@return { sources: table[], commands: table[], grin: table } registered
function extension.load()
    local api = setmetatable({ download = download }, { __index = _G.grin })
    local registered = { sources = {}, commands = {}, grin = api }
    for _, name in ipairs({ "resolve", "fetch", "manifest", "getConfig", "setConfig" }) do
        api[name] = host[name]
    end

    function api.registerSource(...)
        local source = definitionOf(...)
        table.insert(registered.sources, {
            priority = field(source, "priority", "number", "nil") or 0,
            match = field(source, "match", "function", "string"),
            versions = field(source, "versions", "function", "nil"),
            fetch = field(source, "fetch", "function"),
        })
    end

    function api.registerCommand(...)
        local command = definitionOf(...)
        local name = field(command, "name", "string")
        if not name:find("^%w[%w._-]*$") then
            error(("%q cannot be a command's name: use letters, digits and dashes"):format(name), 2)
        end
        local steps = field(command, "steps", "table", "nil")
        table.insert(registered.commands, {
            name = name,
            description = field(command, "description", "string", "nil") or "",
            run = steps and macro.compile(name, steps, host.split) or field(command, "run", "function"),
        })
    end

    local environment = setmetatable({ grin = api, shell = shell, require = require }, { __index = _G })
    local chunk, problem = load(host.source, "@" .. host.file, "t", environment)
    if not chunk then
        error(problem, 0)
    end
    chunk()
    return registered
end

return extension
