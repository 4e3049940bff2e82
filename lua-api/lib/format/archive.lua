-- Recognises an archive by its name or its first bytes, and lists its files, whatever its format. The paths that it
-- gives are not yet safe to write: `format.file_selection` checks those that are taken.
local base64 = require("format.base64")
local entries = require("format.entries")
local errors = require("errors")
local gzip = require("format.gzip")
local json = require("format.json")
local lists = require("util.lists")
local pathLimits = require("format.path_limits")
local safePaths = require("format.safe_paths")
local strings = require("util.strings")
local symbolicLinks = require("format.symbolic_links")
local tar = require("format.tar")
local task = require("task")
local zip = require("format.zip")

local archive = {}

local EXTENSIONS = { ".zip.base64", ".zip", ".tar.gz", ".tgz", ".tar" }
local BYTES_SNIFFED = 512
local TAR_MAGIC_POSITION = 258
-- A top folder with one of these names is part of the package, and no wrapper.
local PACKAGE_FOLDERS = { bin = true, lib = true, help = true }

local function archiveExtension(name)
    return lists.find(EXTENSIONS, function(extension)
        return name:sub(-#extension):lower() == extension
    end)
end

---@param name string a file's name
---@return boolean
function archive.hasArchiveName(name)
    return archiveExtension(name) ~= nil
end

---@param name string a file's name
---@return string stem the name without its extension
function archive.stem(name)
    local extension = archiveExtension(name)
    if extension then
        return name:sub(1, #name - #extension)
    end
    return name:match("^(.+)%.") or name
end

local function textAtStart(data)
    return json.text(data:sub(1, BYTES_SNIFFED))
end

---Raises an error if a download has no bytes, or is a web page in place of the file.
---@param data string
---@param name string
function archive.checkIsFile(data, name)
    local start = textAtStart(data)
    if data == "" then
        errors.raise(errors.BAD_ARCHIVE, "%s is empty: it has no bytes. Try again, or tell its author.", name)
    elseif start:find("^%s*<") and start:lower():find("[< ]html") and not name:find("%.htm") then
        errors.raise(errors.BAD_ARCHIVE,
            "%s is an HTML page, not the file itself. Use the address of the raw file or the download.", name)
    end
end

---What the first bytes say that a file is. It raises the errors of `checkIsFile`.
---@param data string
---@param name string
---@return "zip"|"base64"|"gzip"|"tar"|nil
function archive.format(data, name)
    archive.checkIsFile(data, name)
    if data:find("^PK[\3\5]") then
        return "zip"
    elseif data:find("^\31\139") then
        return "gzip"
    elseif data:find("^ustar", TAR_MAGIC_POSITION) then
        return "tar"
    end
    -- "UEs" is how a zip starts in base64. certutil puts a line of dashes above it.
    local afterHeader = textAtStart(data):gsub("^%s*%-%-%-%-%-.-\n", "")
    return afterHeader:find("^%s*UEs") and "base64" or nil
end

local function readEntries(data, format)
    if format == "tar" then
        return tar.entries(data)
    elseif format == "gzip" then
        return tar.entries(gzip.read(data))
    elseif format == "base64" then
        data = base64.decode(json.text(data))
        if not data then
            errors.raise(errors.BAD_ARCHIVE, "its base64 is damaged or cut short")
        end
    end
    return zip.entries(data)
end

local function withoutDotSegments(path)
    local names = lists.filter(strings.findAll(path, "[^/]+"), function(name)
        return name ~= "."
    end)
    return path:match("^/?") .. table.concat(names, "/")
end

local function isMacLitter(path)
    path = "/" .. path
    return path:find("/__MACOSX/") or path:find("/%.DS_Store$") or path:find("/%._[^/]*$")
end

local function withoutWrapper(files, format, isGenerated)
    local top = files[1] and files[1].path:match("^([^/]+)/")
    if not top or safePaths.escapes(top .. "/") then
        return files
    end
    local inside = entries.below(files, top)
    -- The original kept the top folder of a zip in base64, and a folder with an init.lua is a module.
    local isMeant = format == "base64" or PACKAGE_FOLDERS[top] or entries.find(inside, "init.lua")
    if #inside == #files and (isGenerated or not isMeant) then
        return inside
    end
    return files
end

---The files of an archive, without macOS's litter, links, or a top folder that is only a wrapper.
---Old installers call this. Never remove or rename it.
---@param data string
---@param name string what errors call it
---@param isGenerated boolean? whether a server made it, so that its top folder is always a wrapper
---@return Entry[]
function archive.read(data, name, isGenerated)
    local format = archive.format(data, name)
    if not format then
        errors.raise(errors.BAD_ARCHIVE,
            "%s is not a zip, a tar.gz or a zip in base64. Check that it is the right file.", name)
    end
    local files = {}
    local pathBytes = 0
    for _, entry in ipairs(errors.about(name, readEntries, data, format)) do
        local path = entry.path:gsub("\\", "/")
        entry.path = withoutDotSegments(path)
        if not path:find("/$") and not isMacLitter(entry.path) then
            files[#files + 1] = entry
            pathBytes = pathBytes + #path + (entry.link and math.min(entry.size, pathLimits.LONGEST) or 0)
        end
        task.pause()
    end
    pathLimits.checkTotalLength(pathBytes)
    files = symbolicLinks.replaceByCopies(withoutWrapper(files, format, isGenerated))
    if #files == 0 then
        errors.raise(errors.BAD_ARCHIVE, "%s holds no files.", name)
    end
    return files
end

return archive
