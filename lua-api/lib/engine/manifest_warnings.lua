-- Warns of the mistakes in an incoming package's manifest that would otherwise show only as a missing program or
-- dependency: a misspelt field, and a folder or startup that the package does not have.
local entries = require("format.entries")
local lists = require("util.lists")
local locks = require("model.locks")
local misspeltFields = require("model.misspelt_fields")
local safePaths = require("format.safe_paths")
local task = require("task")

local manifestWarnings = {}

local MOST_FOLDERS_CHECKED = 20

---@param entry LockEntry
---@param fetched FetchedPackage
---@param note Note
function manifestWarnings.report(entry, fetched, note)
    local title, options, fields = locks.title(entry), entry.options, fetched.manifest
    for _, warning in ipairs(misspeltFields.warnings(fields.written or {})) do
        note(title .. ": grin.json: " .. warning, true)
    end
    -- The user chose only a part of the package, or a script of its own may yet make the files.
    if fields.scripts.prepare or options.include or options.ignore or options.resources or options.program then
        return
    end
    for _, field in ipairs({ "bin", "lib", "help", "startup" }) do
        for index, written in ipairs(lists.wrap(options[field] or fields[field]) or {}) do
            local path = safePaths.clean(written)
            if index <= MOST_FOLDERS_CHECKED and path ~= "" and not entries.spelling(fetched.files, path) then
                note(('%s: "%s" names "%s", which is not in the package.'):format(title, field, written), true)
            end
            task.pause()
        end
    end
end

return manifestWarnings
