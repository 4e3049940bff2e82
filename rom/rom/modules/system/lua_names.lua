-- Tests whether a string is a valid Lua identifier, and completes partly typed names from an environment.
local names = {}

---@type table<string, true>
names.keywords = {}
for word in ("and break do else elseif end false for function if in local nil not or repeat return then true "
    .. "until while"):gmatch("%a+") do
    names.keywords[word] = true
end

---@param value any
---@return boolean plain whether it can be a table key without brackets
function names.isName(value)
    return type(value) == "string" and not names.keywords[value] and value:find("^[%a_][%w_]*$") ~= nil
end

---@return any
local function metafield(value, name)
    local meta = getmetatable(value)
    return type(meta) == "table" and meta[name] or nil
end

---@return string? ending what follows the name of this value, or nil if it cannot be a method
local function ending(value, asMethod)
    if type(value) == "function" then return "(" end
    if asMethod then return type(value) == "table" and metafield(value, "__call") and "(" or nil end
    return type(value) == "table" and next(value) ~= nil and "." or ""
end

---@param text string
---@param scope table
---@return string[] suffixes sorted
function names.complete(text, scope)
    local suffixes = {}
    local owners, prefix = text:match("^(.-)([^.:]*)$")
    if names.keywords[text] or owners:find(":.") then return suffixes end
    for owner in owners:gmatch("([^.:]*)[.:]") do
        scope = scope[owner]
        if type(scope) ~= "table" then return suffixes end
    end

    local asMethod, seen = owners:sub(-1) == ":", {}
    while type(scope) == "table" and not seen[scope] do
        seen[scope] = true
        for key, value in pairs(scope) do
            if names.isName(key) and not seen[key] and key:sub(1, #prefix) == prefix then
                seen[key] = true
                local after = ending(value, asMethod)
                if after then suffixes[#suffixes + 1] = key:sub(#prefix + 1) .. after end
            end
        end
        scope = metafield(scope, "__index")
    end
    table.sort(suffixes)
    return suffixes
end

---@param line string code, up to the cursor
---@param scope table
---@return string[]? suffixes for the name at its end
function names.completeLine(line, scope)
    local name = line:match("[%w_.:]+$")
    return name and textutils.complete(name, scope)
end

return names
