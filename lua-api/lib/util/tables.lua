-- Helpers for tables of named fields. None changes its arguments, and every list that they return is in key order, so
-- that nothing depends on the order of `pairs`.
local tables = {}

---A new table with the fields of both; those of the second win.
---@param first table?
---@param second table?
---@return table
function tables.merge(first, second)
    local merged = {}
    for _, fields in ipairs({ first or {}, second or {} }) do
        for key, value in pairs(fields) do
            merged[key] = value
        end
    end
    return merged
end

---@param fields table?
---@return table copy a shallow one
function tables.copy(fields)
    return tables.merge(fields, nil)
end

---@param fields table
---@param names string[]
---@return table copy with only the named fields
function tables.pick(fields, names)
    local picked = {}
    for _, name in ipairs(names) do
        picked[name] = fields[name]
    end
    return picked
end

---@param map table
---@return boolean
function tables.isEmpty(map)
    return next(map) == nil
end

---@generic K
---@param map table<K, any>
---@return K[] keys sorted
function tables.keys(map)
    local keys = {}
    for key in pairs(map) do
        keys[#keys + 1] = key
    end
    table.sort(keys)
    return keys
end

---@generic V
---@param map table<any, V>
---@return V[] values in the order of their keys
function tables.values(map)
    local values = {}
    for index, key in ipairs(tables.keys(map)) do
        values[index] = map[key]
    end
    return values
end

return tables
