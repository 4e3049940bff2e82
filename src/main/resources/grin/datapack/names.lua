-- Wraps `fs` so that the packages in a datapack's ROM appear under their true file names. Paths outside
-- rom/grin/packages behave as before.
--
-- Minecraft allows only a-z, 0-9, dot, underscore and hyphen in a datapack's names. Any other name is stored as two
-- underscores and then the name, with each underscore or forbidden byte written as _HEX.
-- luacheck: globals fs
local ROOT = "rom/grin/packages"

-- Returns the results of a pcall, or raises its error again. Every program on the server calls `fs` through this file,
-- and an error should name that program's line, not one of these.
local function returnOrRethrow(ok, ...)
    if not ok then
        error((tostring((...)):gsub("^[^:]*names%.lua:%d+: ", "")), 2)
    end
    return ...
end

local real = {}
for name, value in pairs(fs) do
    real[name] = value
end

local function storedName(name)
    if name:find("^[a-z0-9._-]+$") and not name:find("^__") then
        return name
    end
    return "__" .. name:gsub("[^a-z0-9.-]", function(byte)
        return ("_%02x"):format(byte:byte())
    end)
end

local function trueName(name)
    return name:find("^__") and name:sub(3):gsub("_(%x%x)", function(hex)
        return string.char(tonumber(hex, 16))
    end) or name
end

-- Returns the part of a path after ROOT, or nil if the path is not below ROOT.
local function belowRoot(path)
    return type(path) == "string" and (real.combine(path, "") .. "/"):match("^" .. ROOT .. "(/.*)") or nil
end

local function storedPath(path)
    local rest = belowRoot(path)
    return rest and ROOT .. rest:gsub("[^/]+", storedName) or path
end

for _, name in ipairs({ "attributes", "exists", "getSize", "isDir", "open" }) do
    fs[name] = real[name] and function(path, ...)
        return returnOrRethrow(pcall(real[name], storedPath(path), ...))
    end
end

function fs.list(path)
    if not belowRoot(path) then
        return returnOrRethrow(pcall(real.list, path))
    end
    local names = real.list(storedPath(path))
    for index, name in ipairs(names) do
        names[index] = trueName(name)
    end
    table.sort(names)
    return names
end

-- A copy gets the true names, so that it works wherever it is put.
local function restoreNames(folder)
    for _, name in ipairs(real.isDir(folder) and real.list(folder) or {}) do
        local path = folder .. "/" .. trueName(name)
        if trueName(name) ~= name then
            real.move(folder .. "/" .. name, path)
        end
        restoreNames(path)
    end
end

function fs.copy(from, to)
    if not belowRoot(from) then
        return returnOrRethrow(pcall(real.copy, from, to))
    end
    real.copy(storedPath(from), to)
    restoreNames(to)
end

local function collectMatches(path, pattern, found)
    local segment, rest = pattern:match("^/([^/]+)(.*)")
    if not segment then
        found[#found + 1] = path
        return found
    end
    local wanted = "^" .. segment:gsub("%p", function(mark)
        return mark == "*" and ".*" or mark == "?" and "." or "%" .. mark
    end) .. "$"
    for _, name in ipairs(fs.isDir(path) and fs.list(path) or {}) do
        if name:find(wanted) then
            collectMatches(path .. "/" .. name, rest, found)
        end
    end
    return found
end

function fs.find(pattern)
    local rest = belowRoot(pattern)
    if not rest then
        return returnOrRethrow(pcall(real.find, pattern))
    end
    return collectMatches(ROOT, rest, {})
end
