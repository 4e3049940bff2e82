-- Works out the list of packages while noting what that asks of the disk and the settings, and writes both as the boot
-- index. It depends on no field of the list and no file that it comes from, so new ones need no change here. If
-- anything was used that no question covers, it writes no index.
-- luacheck: globals fs settings
local bootIndex = require("engine.boot_index")
local disk = require("util.disk")
local lists = require("util.lists")
local strings = require("util.strings")
local tables = require("util.tables")
local task = require("task")

local bootIndexWriter = {}

local HOME = require("home")

-- The index never takes the last of a disk.
local BYTES_LEFT_FREE = 20000
-- Reading more packages than this may take long enough that it has to be able to yield.
local MOST_PACKAGES_WITHOUT_YIELDING = 200

-- The kind of question that covers each function which reads.
local KINDS = {
    fs = { list = "l", open = "f", getSize = "f", attributes = "f", isDir = "d", exists = "e" },
    settings = { get = "s" },
}
local ONLY_WORK_ON_NAMES = { combine = true, getDir = true, getName = true }

---@class Trace
---@field answers table<string, table<string, string>> by path, and then by the letter of the question
---@field isIncomplete boolean? whether something was used that no question covers

local function note(trace, kind, subject)
    local path = kind == "s" and subject or fs.combine(subject, "")
    local answers = trace.answers[path] or {}
    trace.answers[path] = answers
    answers[kind] = answers[kind] or bootIndex.ask(kind, path)
    -- Some emulators give files no time, and a line of the index cannot hold a tab or a line end.
    local hasNoTime = kind == "f" and answers.f:find(" 0$")
    if hasNoTime or (path .. answers[kind]):find("%c") then
        trace.isIncomplete = true
    end
end

-- Stands in for a global API, and notes what is asked of it.
local function watched(apiName, trace)
    return setmetatable({}, { __index = function(standIn, name)
        local kind = KINDS[apiName][name]
        if not (kind or ONLY_WORK_ON_NAMES[name]) then
            trace.isIncomplete = true
        end
        standIn[name] = not kind and _G[apiName][name] or function(subject, ...)
            note(trace, kind, subject)
            return _G[apiName][name](subject, ...)
        end
        return standIn[name]
    end })
end

-- Grin's modules share an environment that inherits the globals, so setting one here is seen by them alone.
local function traced(readPackages)
    local trace = { answers = {} }
    local watchedFs = watched("fs", trace)
    fs, settings = watchedFs, watched("settings", trace)
    local ok, packages, isDamaged = pcall(readPackages)
    -- While this yielded, another program may have begun a trace of its own.
    trace.isIncomplete = trace.isIncomplete or fs ~= watchedFs or isDamaged
    fs, settings = nil, nil
    if not ok then
        error(packages, 0)
    end
    -- Another build of Grin may make another list of the same files.
    note(trace, "f", HOME .. "/lib/boot")
    return packages, trace
end

-- How many characters two paths have in common at their start, in whole folder names.
local function sharedLength(first, second)
    local length = 0
    for slash in (first .. "/"):gmatch("()/") do
        if not strings.startsWith(second, first:sub(1, slash - 1)) then
            break
        end
        length = slash - 1
    end
    return length
end

local function isListed(answers)
    return answers and answers.l and answers.l ~= ":"
end

local function questionLines(trace)
    local lines, previous = {}, ""
    for _, path in ipairs(tables.keys(trace.answers)) do
        local answers = trace.answers[path]
        -- Whatever could be listed is known to be a folder.
        if isListed(answers) then
            answers.d, answers.e = nil, nil
        elseif isListed(trace.answers[fs.getDir(path)]) then
            -- While a folder lists the same names, the same paths exist in it.
            answers.e = nil
        end
        for _, kind in ipairs(tables.keys(answers)) do
            local kept = sharedLength(previous, path)
            lines[#lines + 1] = ("%d%s%s\t%s\n"):format(kept, kind, path:sub(kept + 1), answers[kind])
            previous = path
        end
        task.pause()
    end
    return table.concat(lines)
end

-- Lua for a value. Its texts are given by the variables where they can be, so that many packages get the same Lua.
local function expression(value, variables)
    if type(value) == "string" then
        for _, variable in ipairs(variables) do
            if value == variable.text then
                return variable.lua
            elseif strings.startsWith(value, variable.text .. "/") then
                return ("%s..%q"):format(variable.lua, value:sub(#variable.text + 1))
            end
        end
        return ("%q"):format(value)
    elseif type(value) ~= "table" then
        return tostring(value)
    end
    local fields = lists.map(tables.keys(value), function(key)
        return ("[%s]=%s"):format(expression(key, {}), expression(value[key], variables))
    end)
    return "{" .. table.concat(fields, ",") .. "}"
end

-- Compiling is the slow part of reading the index. So there is a function for each shape of package, and a call of one
-- for each package.
local function listAsLua(packages)
    local shapes, numbers, calls = {}, {}, {}
    local folder = HOME .. "/packages/"
    for index, package in ipairs(packages) do
        local name, version = package.id:match("(.*)/(.*)")
        local shape = expression(package, {
            { lua = "i", text = package.id },
            { lua = "p", text = folder .. package.id },
            { lua = "'/'..p", text = "/" .. folder .. package.id },
            { lua = "n", text = name },
            { lua = "v", text = version },
        })
        if not numbers[shape] then
            shapes[#shapes + 1] = "function(n,v,i,p)return" .. shape .. "end"
            numbers[shape] = #shapes
        end
        calls[index] = ("f(%d,%q,%q)"):format(numbers[shape], name, version)
        task.pause()
    end
    return ("local s={%s}local function f(k,n,v)local i=n..'/'..v return s[k](n,v,i,%q..i)end return%q,{%s}")
        :format(table.concat(shapes, ","), folder, HOME, table.concat(calls, ","))
end

local function write(packages, trace)
    local text = questionLines(trace) .. "\n" .. listAsLua(packages)
    if disk.freeSpace(HOME) >= #text + BYTES_LEFT_FREE then
        disk.write(bootIndex.PATH, text)
    end
end

local function readAndWrite(readPackages, mayWrite)
    if not mayWrite then
        return (readPackages())
    end
    bootIndex.discard()
    local packages, trace = traced(readPackages)
    if #packages > 0 and not trace.isIncomplete then
        pcall(write, packages, trace)
    end
    return packages
end

local function countPackages(folder)
    local count = 0
    for _, user in ipairs(fs.isDir(folder) and fs.list(folder) or {}) do
        count = count + (fs.isDir(folder .. "/" .. user) and #fs.list(folder .. "/" .. user) or 0)
    end
    return count
end

---Works the list out anew. It yields only on a computer with very many packages.
---@param folder string the folder of Grin's records
---@param readPackages fun(): table[], boolean? as `bootIndex.list` takes it
---@param hasIndex boolean whether the folder is one that can have an index
---@return table[] packages
function bootIndexWriter.rebuild(folder, readPackages, hasIndex)
    local mayWrite = hasIndex and not fs.isReadOnly(bootIndex.PATH) and not fs.exists(HOME .. "/.change")
    if countPackages(fs.combine(folder, "packages")) > MOST_PACKAGES_WITHOUT_YIELDING then
        return task.run(readAndWrite, readPackages, mayWrite)
    end
    return readAndWrite(readPackages, mayWrite)
end

return bootIndexWriter
