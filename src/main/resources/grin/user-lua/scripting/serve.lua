-- The program through which Java calls the user's extensions and URL rules. It takes requests from the global
-- _GRIN_CALLS, one at a time, until the computer is shut down. Every request gets a reply: a validated result, or the
-- error that the user's Lua raised.
local calls = _G._GRIN_CALLS
_G._GRIN_CALLS = nil

local handlers = {}
local registered

local function checkFiles(files, what)
    if type(files) ~= "table" or next(files) == nil then
        error(what .. " must give at least one file, as a table of path to contents.", 0)
    end
    for path, contents in pairs(files) do
        if type(path) ~= "string" or type(contents) ~= "string" then
            error(("%s gave a %s for the file %s. Give a string for each path."):format(what, type(contents), path), 0)
        end
    end
    return files
end

-- Raises if a function failed by returning nil and a message, as Grin's own functions do.
local function raiseOnFailure(result, problem)
    if not result and problem then
        error(problem, 0)
    end
    return result
end

function handlers.load()
    registered = require("extension").load()
    return registered
end

function handlers.match(index, spec)
    local match = registered.sources[index].match
    if type(match) == "string" then
        return spec:find(match)
    end
    return match(spec)
end

function handlers.versions(index, spec)
    local list = registered.sources[index].versions
    local versions = list and raiseOnFailure(list(spec)) or {}
    if type(versions) ~= "table" or (next(versions) and not versions[1]) then
        error('it must give a list, such as { "1.0", "1.1" }.', 0)
    end
    for _, version in ipairs(versions) do
        if type(version) ~= "string" or version == "" then
            error(('it gave %q as a version. Give strings, such as "1.0".'):format(tostring(version)), 0)
        end
    end
    return versions
end

function handlers.fetch(index, spec, version)
    local files = raiseOnFailure(registered.sources[index].fetch(spec, version))
    if type(files) == "string" then
        files = raiseOnFailure(registered.grin.fetch(files)).files
    end
    return checkFiles(files, "it")
end

function handlers.rule(step, source, parts, files)
    local environment = setmetatable({ parts = parts, files = files }, { __index = _G })
    local result = raiseOnFailure(load(source, "=" .. step, "t", environment))(parts, files) or files or parts
    if files then
        return checkFiles(result, step)
    elseif type(result) ~= "table" then
        error(("before gave a %s. Change the table `parts`, or return another."):format(type(result)), 0)
    end
    local texts = {}
    for name, part in pairs(result) do
        texts[tostring(name)] = tostring(part)
    end
    return texts
end

local function handleRequest(send, name, ...)
    local ok, result = pcall(handlers[name], ...)
    send(ok, not ok and tostring(result) or result)
end

local queueEvent, yield = os.queueEvent, coroutine.yield
while true do
    handleRequest(calls.next())
    -- Yield between calls, so that each one gets the full time that a program may run without yielding.
    queueEvent("grin_answered")
    yield("grin_answered")
end
