-- Picks a package's files from those of a download, by `export`, `include` and `ignore`. A requirement's options come
-- before the manifest's. What it returns is safe to write, and within the limit on unpacked bytes.
local entries = require("format.entries")
local errors = require("errors")
local glob = require("model.glob")
local json = require("format.json")
local limits = require("model.limits")
local lists = require("util.lists")
local pathLimits = require("format.path_limits")
local safePaths = require("format.safe_paths")
local strings = require("util.strings")
local task = require("task")

local fileSelection = {}

local MANIFEST = "grin.json"

local function readManifest(files)
    local file = entries.find(files, MANIFEST)
    if not file or file.device then
        return {}
    end
    errors.about(MANIFEST, limits.check, "manifestBytes", file.size)
    return json.decode(file.read(), MANIFEST, { numbersAsText = true })
end

local function raiseNothingLeft(files, problem)
    local topNames = lists.unique(lists.map(files, function(file)
        return file.path:match("^[^/]*/?")
    end))
    errors.raise(errors.NOT_FOUND, "%s. It holds %s.", problem, strings.summarise(topNames))
end

-- The files of the exported folder, which takes the manifest at the top unless it has its own.
local function exported(files, folder)
    local inside = entries.below(files, entries.spelling(files, folder) or folder)
    if #inside == 0 then
        raiseNothingLeft(files, ('there is no folder "%s" to export'):format(folder))
    elseif not entries.find(inside, MANIFEST) then
        inside[#inside + 1] = entries.find(files, MANIFEST)
    end
    return inside
end

local function checkedGlobs(field, written, files)
    local globs = lists.map(lists.wrap(written), tostring)
    pathLimits.checkGlobs(field, globs, files)
    return globs
end

local function filtered(files, include, ignore)
    local isIncluded = glob.any(include)
    local isIgnored = glob.any(ignore)
    local anyIncluded = false
    local kept = {}
    for _, file in ipairs(files) do
        local included = #include == 0 or isIncluded(file.path)
        anyIncluded = anyIncluded or included
        if file.path == MANIFEST or (included and not isIgnored(file.path)) then
            kept[#kept + 1] = file
        end
        task.pause()
    end
    if not anyIncluded then
        raiseNothingLeft(files, "include " .. strings.summarise(include) .. " matches nothing")
    elseif #kept == 0 then
        raiseNothingLeft(files, "ignore leaves nothing")
    end
    return kept
end

---@param files Entry[]
---@param options PackageOptions
---@return Entry[] files sorted by path
---@return table fields of the package's `grin.json`, unchecked
function fileSelection.select(files, options)
    local fields
    if not options.export then
        fields = readManifest(files)
    end
    local export = safePaths.clean(tostring(options.export or fields.export or ""))
    if export ~= "" then
        files = exported(files, export)
    end
    if export ~= "" or not fields then
        fields = readManifest(files)
    end
    local include = checkedGlobs("include", options.include or fields.include, files)
    files = filtered(files, include, checkedGlobs("ignore", options.ignore or fields.ignore, files))
    checkedGlobs("keep", fields.keep, files)
    checkedGlobs("keep", options.keep, files)
    files = safePaths.check(files)
    local size = 0
    for _, file in ipairs(files) do
        size = size + file.size
    end
    limits.check("unpackedBytes", size)
    return files, fields
end

return fileSelection
