-- The three general helpers of the original's API, which the rest of the API also checks its arguments with. Their
-- errors point at the caller's line, as the original's do.
local apiHelpers = {}

-- Level 1 is `expect`, and level 2 the function whose argument it checks.
local LEVEL_OF_BAD_CALL = 3

---@param kind string
---@param value any
function apiHelpers.expect(kind, value)
    if type(value) ~= kind then
        error(("Expected %s got %s"):format(kind, type(value)), LEVEL_OF_BAD_CALL)
    end
end

---@param value any
---@param message any
---@param level integer? as the caller would give it to `error`
---@return any value
function apiHelpers.assert(value, message, level)
    if not value then
        level = level or 1
        error(message or "Assertion failed!", level == 0 and 0 or level + 1)
    end
    return value
end

---@param ... string
---@return string
function apiHelpers.combine(...)
    local path = ""
    for _, part in ipairs({ ... }) do
        apiHelpers.expect("string", part)
        path = fs.combine(path, part)
    end
    return path
end

return apiHelpers
