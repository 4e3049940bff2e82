-- What Grin decided about a download that has no manifest, as a lock stores it. Any program can edit a lock, so what
-- is read here is checked, and no path in it leads out of the package. docs/reference/formats.md describes each field.
local errors = require("errors")
local jsonFields = require("model.json_fields")
local lists = require("util.lists")
local strings = require("util.strings")
local tables = require("util.tables")

local packageLayout = {}

---Paths start at the package's top, which is itself written as a dot.
---@class PackageLayout
---@field omit string[]? files and folders of the download that are not installed
---@field rename table<string, string>? by the name in the download
---@field bin string[]?
---@field lib string[]?
---@field names string[]? module names that stand for the library folders, as the repository's own does
---@field programs string[]? the files that are meant to be run, the main one first
---@field public private string[]? modules that only the package and its dependents find by their bare names
---@field paths table<string, string>? by each path that the code spells, the file or folder that it means
---@field submodules table<string, string>? by folder, the name of the dependency that stands in it
---@field startup string?
---@field startupOff true? whether the startup waits until the player turns it on
---@field writesStartup true? whether its code takes `/startup` for a file that it may write
---@field at string? from a recipe
---@field keep string[]? from a recipe

-- Whether the game's path rules would leave a relative path exactly as it is.
local function isPlainPath(path)
    return path ~= "" and fs.combine(path, "") == path and not (path .. "/"):find("^%.%./") and not path:find("[*?]")
end

---@param text string a folder of the disk
---@return string folder with a leading slash and no other ornament
function packageLayout.parseFolder(text)
    local names = lists.map(strings.findAll(text, "[^/\\]+"), strings.trim)
    local path = table.concat(lists.filter(names, function(name)
        return name ~= "." and name ~= ""
    end), "/")
    if not text:find("%S") or (path ~= "" and not isPlainPath(path)) then
        errors.raise(errors.INVALID_INPUT, '"%s" is not a folder of the disk. Write one such as / or /apps.', text)
    end
    return "/" .. path
end

---@param fields any a decoded `layout`
---@return PackageLayout
function packageLayout.check(fields)
    jsonFields.object(fields, "layout")
    ---@type table<string, any>
    local layout = {
        startup = jsonFields.text(fields.startup, "startup"),
        startupOff = jsonFields.flag(fields.startupOff, "startupOff"),
        writesStartup = jsonFields.flag(fields.writesStartup, "writesStartup"),
        at = jsonFields.text(fields.at, "at") and packageLayout.parseFolder(tostring(fields.at)),
    }
    for _, field in ipairs({ "omit", "bin", "lib", "names", "programs", "private", "keep" }) do
        layout[field] = jsonFields.texts(fields[field], field)
    end
    for _, field in ipairs({ "rename", "paths", "submodules" }) do
        for key, written in pairs(jsonFields.object(fields[field], field)) do
            local path = jsonFields.text(written, field)
            if path ~= "." and not isPlainPath(path) then
                errors.raise(errors.INVALID_INPUT, '"%s" is not a path inside the package.', path)
            end
            layout[field] = layout[field] or {}
            layout[field][key] = path
        end
    end
    return layout
end

---Applying a layout to its own result changes nothing.
---@param layout PackageLayout
---@param files Entry[]
---@return Entry[] files that the layout gives
function packageLayout.apply(layout, files)
    local isOmitted = {}
    for _, path in ipairs(layout.omit or {}) do
        isOmitted[path] = true
    end
    local kept = {}
    for _, file in ipairs(files) do
        local newPath = (layout.rename or {})[file.path]
        local holder = newPath or file.path
        while holder and not isOmitted[holder] do
            holder = holder:match("^(.*)/")
        end
        if not holder then
            kept[#kept + 1] = newPath and tables.merge(file, { path = newPath }) or file
        end
    end
    return kept
end

return packageLayout
