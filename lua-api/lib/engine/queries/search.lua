-- `grin.search`: the entries of the indexes that contain every one of some words, in any letter case.
local indexes = require("source.indexes")
local lists = require("util.lists")
local strings = require("util.strings")

local search = {}

---@param job Job
---@param words string|string[]|nil
---@return table[] entries
function search.run(job, words)
    local text = table.concat(lists.wrap(words) or {}, " ")
    local entries = indexes.search(job, strings.findAll(text:lower(), "%S+"))
    for _, entry in ipairs(entries) do
        entry.description = strings.oneLine(entry.description)
    end
    local advice = #entries == 0 and require("catalogue.catalogues").advice()
    if advice then
        job.note(advice)
    end
    return entries
end

return search
