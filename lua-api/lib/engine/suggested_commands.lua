-- Words the command that ends a warning, whole and ready to type.
local lists = require("util.lists")
local tables = require("util.tables")

local suggestedCommands = {}

local FLAGS = { "name", "asset", "export", "include", "ignore", "resources", "program", "keep", "at" }

-- Double quotes work in every shell. A character that a shell would act on even inside them is not passed on.
local function quoted(word)
    local safe = word:gsub('["$`!%c]', "?")
    return safe:find("^[%w_./:@#+=,-]+$") and safe or '"' .. safe .. '"'
end

---@param requirement Requirement
---@return string line "Try: grin-get install SPEC", with a flag for each of the options that has one
function suggestedCommands.install(requirement)
    local line = "Try: grin-get install " .. quoted(requirement.from)
    for _, option in ipairs(FLAGS) do
        for _, value in ipairs(lists.wrap(requirement[option]) or {}) do
            line = line .. " --" .. option .. " " .. quoted(value)
        end
    end
    return line .. (requirement.allFiles and " --all-files" or "")
end

---The same for a locked package, as the user asked for it but with some options changed.
---@param entry LockEntry
---@param lock Lock
---@param changed PackageOptions
---@return string line
function suggestedCommands.reinstall(entry, lock, changed)
    local asked = tables.merge(entry.options, { from = entry.source })
    for _, edge in ipairs(lock.requires) do
        if edge.package == entry.id then
            asked = edge
        end
    end
    return suggestedCommands.install(tables.merge(asked, changed))
end

return suggestedCommands
