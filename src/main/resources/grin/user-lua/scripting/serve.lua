-- Answers the calls of grin.lua.Sandbox, one at a time, until the computer is switched off.
local calls = _G._GRIN_CALLS
_G._GRIN_CALLS = nil

local answers = {}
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

-- A source's function may fail as Grin's own do, with nil and a message.
local function checked(result, problem)
    if not result and problem then
        error(problem, 0)
    end
    return result
end

function answers.load()
    registered = require("extension").load()
    return registered
end

function answers.match(index, spec)
    local match = registered.sources[index].match
    if type(match) == "string" then
        return spec:find(match)
    end
    return match(spec)
end

function answers.versions(index, spec)
    local list = registered.sources[index].versions
    local versions = list and checked(list(spec)) or {}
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

function answers.fetch(index, spec, version)
    local files = checked(registered.sources[index].fetch(spec, version))
    if type(files) == "string" then
        files = checked(registered.grin.fetch(files)).files
    end
    return checkFiles(files, "it")
end

function answers.rule(step, source, parts, files)
    local environment = setmetatable({ parts = parts, files = files }, { __index = _G })
    local result = checked(load(source, "=" .. step, "t", environment))(parts, files) or files or parts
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

local function answer(send, name, ...)
    local ok, result = pcall(answers[name], ...)
    send(ok, not ok and tostring(result) or result)
end

local queueEvent, yield = os.queueEvent, coroutine.yield
while true do
    answer(calls.next())
    -- Each call gets the whole of the time that a program may go without yielding.
    queueEvent("grin_answered")
    yield("grin_answered")
end
