-- From downloaded bytes to the files of a package, by the steps of docs/resolution.md.
local base64 = require("format.base64")
local glob = require("model.glob")
local gzip = require("format.gzip")
local json = require("format.json")
local tar = require("format.tar")
local task = require("task")
local util = require("util")
local zip = require("format.zip")

local archive = {}

---@param name string a file's name
---@return string stem the name without its extension
---@return boolean? isArchive whether the name promises an archive
function archive.stem(name)
    for _, extension in ipairs({ ".zip.base64", ".zip", ".tar.gz", ".tgz", ".tar" }) do
        if name:sub(-#extension):lower() == extension then
            return name:sub(1, -#extension - 1), true
        end
    end
    return name:match("^(.+)%.") or name
end

---What the first bytes say that a file is. No bytes, or a web page in place of the file, is an error.
---@param data string
---@param name string
---@return "zip"|"base64"|"gzip"|"tar"|nil
function archive.format(data, name)
    local head = json.text(data:sub(1, 512))
    if data == "" then
        util.fail("%s is empty: it has no bytes. Try again, or tell its author.", name)
    elseif head:find("^%s*<") and head:lower():find("[< ]html") and not name:find("%.htm") then
        util.fail("%s is an HTML page, not the file itself. Use the address of the raw file or the download.", name)
    end
    return data:find("^PK[\3\5]") and "zip" or data:find("^\31\139") and "gzip"
        or data:find("^ustar", 258) and "tar" or head:gsub("^%s*%-%-%-%-%-.-\n", ""):find("^%s*UEs") and "base64" or nil
end

local function under(entries, folder)
    return util.map(entries, function(entry)
        return entry.path:sub(1, #folder + 1) == folder .. "/"
            and util.merge(entry, { path = entry.path:sub(#folder + 2) })
    end)
end

local function named(entries, path)
    return util.find(entries, function(entry)
        return entry.path == path
    end)
end

local function escapes(path)
    return path:find("^/") or path:find("^.:/") or (archive.clean(path) .. "/"):find("^%.?%.?/")
end

---A path as the game would store it.
---@param path string
---@return string
function archive.clean(path)
    return fs.combine(path:gsub("[*?]", ""), "")
end

---The files of an archive, without litter and without a top folder that is only a wrapper.
---@param data string
---@param name string what errors call it
---@param generated boolean? whether a server made it, so that its top folder is always a wrapper
---@return Entry[]
function archive.read(data, name, generated)
    local format = archive.format(data, name)
        or util.fail("%s is not a zip, a tar.gz or a zip in base64. Check that it is the right file.", name)
    local entries = util.map(util.about(name, function()
        if format == "base64" then
            return zip.entries(base64.decode(json.text(data)) or util.fail("its base64 is damaged or cut short"))
        end
        return format == "zip" and zip.entries(data) or tar.entries(format == "gzip" and gzip.read(data) or data)
    end), function(entry)
        local path = entry.path:gsub("\\", "/")
        local parts = util.filter(util.split(path, "[^/]+"), function(part)
            return part ~= "."
        end)
        entry.path = path:match("^/?") .. table.concat(parts, "/")
        local tidy = "/" .. entry.path
        task.pause()
        return not (path:find("/$") or tidy:find("/__MACOSX/") or tidy:find("/%.DS_Store$") or tidy:find("/%._[^/]*$"))
            and entry
    end)

    local top = (entries[1] or util.fail("%s holds no files.", name)).path:match("^([^/]+)/")
    local inside = top and not escapes(top .. "/") and under(entries, top) or {}
    local meant = format == "base64" or top == "bin" or top == "lib" or top == "help" or named(inside, "init.lua")
    return #inside == #entries and (generated or not meant) and inside or entries
end

-- Cleans the names, or refuses them all.
local function safe(entries)
    local files, taken, size = {}, {}, 0
    local function refuse(entry, why)
        util.fail("%q is refused: it %s. Tell its author, or leave it out with --ignore.", entry.path, why)
    end
    for _, entry in ipairs(entries) do
        local path = archive.clean(entry.path)
        if escapes(entry.path) or entry.link then
            refuse(entry, entry.link and "is a link or a device" or "would land outside the package's folder")
        end
        -- A name may be one file, or a folder of any number of them.
        for stop in (path .. "/"):gmatch("()/") do
            local name, isFile = path:sub(1, stop - 1):lower(), stop > #path
            if taken[name] and (isFile or taken[name].isFile) then
                refuse(entry, "would collide with " .. taken[name].path .. " on a computer")
            end
            taken[name] = { path = entry.path, isFile = isFile }
        end
        files[path], size = util.merge(entry, { path = path }), size + entry.size
        task.pause()
    end
    util.limit("unpackedBytes", size)
    return util.values(files)
end

local function readManifest(entry)
    if not entry or entry.link then
        return {}
    end
    util.about("grin.json", util.limit, "manifestBytes", entry.size)
    return json.decode(entry.read(), "grin.json", { numbersAsText = true })
end

---Applies `export`, `include` and `ignore`, and checks the names.
---@param entries Entry[]
---@param options table a requirement's
---@return Entry[] files sorted by path
---@return table fields of the package's `grin.json`
function archive.select(entries, options)
    local function nothing(problem, ...)
        util.fail("%s. It holds %s.", problem:format(...), util.some(util.unique(util.map(entries, function(entry)
            return entry.path:match("^[^/]*/?")
        end))))
    end

    local topManifest = named(entries, "grin.json")
    local fields = not options.export and readManifest(topManifest)
    local export = archive.clean(tostring(options.export or fields.export or ""))
    if export ~= "" then
        local inside = under(entries, export)
        entries = inside[1] and inside or nothing('there is no folder "%s" to export', export)
        entries[#entries + 1] = not named(entries, "grin.json") and topManifest or nil
    end

    fields = export == "" and fields or readManifest(named(entries, "grin.json"))
    local include = util.map(util.list(options.include or fields.include), tostring)
    local included, matched = glob.any(include), false
    local ignored = glob.any(util.map(util.list(options.ignore or fields.ignore), tostring))
    local kept = util.filter(entries, function(entry)
        local wanted = not include[1] or included(entry.path)
        matched = matched or wanted
        task.pause()
        return entry.path == "grin.json" or wanted and not ignored(entry.path)
    end)
    if not (matched and kept[1]) then
        nothing(matched and "ignore leaves nothing" or "include %s matches nothing", util.some(include))
    end
    return safe(kept), fields
end

return archive
