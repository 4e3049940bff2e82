-- The limits on a package's paths and globs, which bound the time and memory that choosing and writing its files takes.
-- Those on totals grow with the limit on entries, and the rest are fixed. docs/reference/trust.md lists them.
local errors = require("errors")
local limits = require("model.limits")

local pathLimits = {}

---The most bytes in a path, a link's target or a glob.
pathLimits.LONGEST = 1024

local DEEPEST = 100
local MOST_GLOBS = 1000
local PATH_BYTES_PER_ENTRY = 160
local MATCHING_COST_PER_ENTRY = 20000

---@param path string a clean one
function pathLimits.checkPath(path)
    local _, slashes = path:gsub("/", "")
    if slashes >= DEEPEST or #path > pathLimits.LONGEST then
        errors.raise(errors.LIMIT, "the path %q is past the limit of %s. Leave it out with --ignore.",
            path:sub(1, 60) .. "...", slashes >= DEEPEST and "100 levels" or "1,024 bytes")
    end
end

local function checkTotal(what, amount, allowedPerEntry)
    if amount > allowedPerEntry * limits.get("entries") then
        errors.raise(errors.LIMIT, "%s is past the limit. If that is expected, raise the setting grin.limits.entries.",
            what)
    end
end

---@param bytes number
function pathLimits.checkTotalLength(bytes)
    checkTotal("the length of its paths together", bytes, PATH_BYTES_PER_ENTRY)
end

---Checks a list of globs that is to be matched against these files. Matching compares each byte of a glob with each
---byte of a path at most once, so the product of the two totals bounds its cost.
---@param field string
---@param globs string[]
---@param files Entry[]
function pathLimits.checkGlobs(field, globs, files)
    local globBytes = 0
    for _, glob in ipairs(globs) do
        if #globs > MOST_GLOBS or #glob > pathLimits.LONGEST then
            errors.raise(errors.LIMIT, '"%s" is past the limit of 1,000 globs of 1,024 bytes each.', field)
        end
        globBytes = globBytes + #glob
    end
    local pathBytes = 0
    for _, file in ipairs(files) do
        pathBytes = pathBytes + #file.path
    end
    checkTotal(('the cost of matching the globs of "%s"'):format(field), globBytes * pathBytes, MATCHING_COST_PER_ENTRY)
end

return pathLimits
