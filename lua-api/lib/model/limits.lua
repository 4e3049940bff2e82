-- The limits that keep a hostile or mistaken download from exhausting the computer. The setting `grin.limits.NAME`
-- replaces each, and an error names the setting to raise.
local errors = require("errors")
local strings = require("util.strings")

local limits = {}

---@alias LimitName "unpackedBytes"|"entries"|"manifestBytes"|"jsonDepth"|"packages"

local DEFAULTS = { unpackedBytes = 2 ^ 26, entries = 1e5, manifestBytes = 2 ^ 20, jsonDepth = 64, packages = 5000 }

---A setting that is no number leaves the default in force. To raise here would make sound records look damaged.
---@param name LimitName
---@return number
function limits.get(name)
    return tonumber(settings.get("grin.limits." .. name) or "") or DEFAULTS[name]
end

---Raises an error if an amount is over its limit.
---@param name LimitName
---@param amount number
function limits.check(name, amount)
    local limit = limits.get(name)
    if amount > limit then
        local hint = tonumber(settings.get("grin.limits." .. name) or limit) and "" or " Write it in digits only."
        errors.raise(errors.LIMIT, "over the limit of %s. If that is expected, raise the setting grin.limits.%s.%s",
            strings.withCommas(limit), name, hint)
    end
end

return limits
