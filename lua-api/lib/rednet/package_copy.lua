-- A copy is an installed package as it travels over rednet: a line of JSON that describes it, then its files. A server
-- no longer has the download that the files came from, so it sends these in its place.
local errors = require("errors")
local json = require("format.json")
local lists = require("util.lists")

local packageCopy = {}

---@class CopyDescription
---@field sha256 string of the download that the files came from
---@field dependencies Requirement[]? as the server locked them; nil if the client has to work them out, and the layout
---@field layout PackageLayout?
---@field public private boolean?

---Joins files in the form that their hash is taken of, which docs/reference/formats.md defines.
---@param files Entry[] sorted by path
---@return string
function packageCopy.joinFiles(files)
    return table.concat(lists.map(files, function(file)
        return ("%s\0%d\0"):format(file.path, file.size) .. file.read()
    end))
end

---@param description CopyDescription
---@param files Entry[] sorted by path
---@return string
function packageCopy.encode(description, files)
    return json.encode(description) .. "\n" .. packageCopy.joinFiles(files)
end

---@param text string
---@return CopyDescription description unchecked
---@return table<string, string> contentsByPath whose paths are unchecked too
function packageCopy.decode(text)
    local line, position = text:match("^([^\n]*)\n?()")
    local contentsByPath = {}
    while position <= #text do
        local path, size, start = text:match("^(%Z+)%z(%d+)%z()", position)
        if not path or start + size > #text + 1 then
            errors.raise(errors.BAD_ARCHIVE, "its copy of the package is damaged.")
        end
        position = start + tonumber(size)
        contentsByPath[path] = text:sub(start, position - 1)
    end
    return json.decode(line, "its copy of the package"), contentsByPath
end

return packageCopy
