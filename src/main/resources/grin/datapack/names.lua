-- Shows the packages in the ROM under their true file names.
--
-- Minecraft allows a datapack's names only a-z, 0-9, dot, underscore and hyphen. Any other name is stored as two
-- underscores and then the name, with every byte outside that set, underscore included, written as _HEX.
-- luacheck: globals fs
local ROOT = "rom/grin/packages"

-- Every program on the server calls through here, and its mistakes should be blamed on its own line.
local function outcome(ok, ...)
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

-- What follows ROOT in a path, or nil if the path leads elsewhere.
local function inside(path)
    return type(path) == "string" and (real.combine(path, "") .. "/"):match("^" .. ROOT .. "(/.*)") or nil
end

local function stored(path)
    local rest = inside(path)
    return rest and ROOT .. rest:gsub("[^/]+", storedName) or path
end

for _, name in ipairs({ "attributes", "exists", "getSize", "isDir", "open" }) do
    fs[name] = real[name] and function(path, ...)
        return outcome(pcall(real[name], stored(path), ...))
    end
end

function fs.list(path)
    if not inside(path) then
        return outcome(pcall(real.list, path))
    end
    local names = real.list(stored(path))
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
    if not inside(from) then
        return outcome(pcall(real.copy, from, to))
    end
    real.copy(stored(from), to)
    restoreNames(to)
end

local function collect(path, pattern, found)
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
            collect(path .. "/" .. name, rest, found)
        end
    end
    return found
end

function fs.find(pattern)
    local rest = inside(pattern)
    if not rest then
        return outcome(pcall(real.find, pattern))
    end
    return collect(ROOT, rest, {})
end
