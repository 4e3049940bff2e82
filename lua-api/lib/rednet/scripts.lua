-- Writes the two programs that bring Grin to a computer that has none: the floppy's script, and the installer that it
-- fetches. Each is put together from this Grin's own modules, since a computer has no room to keep them twice.
local checksums = require("store.checksums")
local disk = require("util.disk")
local entries = require("format.entries")
local errors = require("errors")
local tables = require("util.tables")

local scripts = {}

-- A module is given the table of modules, and finds its imports there by number, as under `pack_reader`.
local PROGRAM = [[
local sources = {
%s}
local modules = setmetatable({}, { __index = function(modules, number)
    modules[number] = assert(load(sources[number], "=grin", "t", _G))(modules)
    return modules[number]
end })
modules[%d].run(shell, %s, ...)
]]

local function quoted(text)
    return '"' .. text:gsub('[%c"\\]', function(character)
        return ("\\%03d"):format(character:byte())
    end) .. '"'
end

-- A program that calls the function `run` of a module with the shell, a Lua expression and its own arguments.
local function programOf(main, argument)
    local lines = {}
    for index, name in ipairs(require("rednet.script_modules")[main]) do
        local number, source = grin._sourceOf(name)
        lines[index] = ("[%d] = %s,\n"):format(number, quoted(source))
    end
    return PROGRAM:format(table.concat(lines), (grin._sourceOf(main)), argument)
end

---@param serverName string
---@return string program that fetches Grin from that server, or from the one that it is given
function scripts.floppy(serverName)
    return ("-- Run this to fetch Grin from rednet:%s, or give it another server's name.\n"):format(serverName)
        .. programOf("rednet.floppy", quoted(serverName))
end

---@return string program that installs this Grin. It holds only the files that the build recorded, each unchanged
function scripts.setup()
    local home = require("home")
    local sums = disk.read(home .. "/lib/sums") or ""
    local files = { ["grin/lib/sums"] = sums }
    for checksum, path in sums:gmatch("(%x+ %d+) ([^\n]+)") do
        local location = home .. (path:match("^grin(/.*)") or "")
        -- A datapack spells Grin's own files in lower case, and has no file in `startup`.
        local contents = require("spare_files")[path] or disk.read(location) or disk.read(location:lower())
        if not contents or checksums.of(entries.of(path, contents)) ~= checksum then
            errors.raise(errors.IO, "/%s is damaged on the server. Run Grin's installer there.", path)
        end
        files[path] = contents
    end
    if not files["grin/lib/boot"] then
        errors.raise(errors.IO, "/grin/lib/sums is damaged on the server. Run Grin's installer there.")
    end
    local fields = {}
    for index, path in ipairs(tables.keys(files)) do
        fields[index] = ("[%s] = %s"):format(quoted(path), quoted(files[path]))
    end
    return programOf("bootstrap", "{" .. table.concat(fields, ",") .. "}")
end

return scripts
