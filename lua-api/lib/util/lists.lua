-- Helpers for lists. Wherever one is only read, nil stands for an empty list. Only `append` changes its argument.
local lists = {}

---One result for each item, in the same order. `transform` must not return nil.
---@generic T, R
---@param list T[]?
---@param transform fun(item: T): R
---@return R[]
function lists.map(list, transform)
    local results = {}
    for index, item in ipairs(list or {}) do
        results[index] = transform(item)
    end
    return results
end

---@generic T
---@param list T[]?
---@param test fun(item: T): any
---@return T[] items those that pass the test
function lists.filter(list, test)
    local passed = {}
    for _, item in ipairs(list or {}) do
        if test(item) then
            passed[#passed + 1] = item
        end
    end
    return passed
end

---@generic T
---@param list T[]?
---@param test fun(item: T): any
---@return T? item the first that passes the test
function lists.find(list, test)
    for _, item in ipairs(list or {}) do
        if test(item) then
            return item
        end
    end
    return nil
end

---@param list any[]?
---@param test fun(item: any): any
---@return boolean whether at least one item passes the test
function lists.any(list, test)
    return lists.find(list, test) ~= nil
end

---@param list any[]?
---@param test fun(item: any): any
---@return boolean whether every item passes the test
function lists.all(list, test)
    for _, item in ipairs(list or {}) do
        if not test(item) then
            return false
        end
    end
    return true
end

---@param list any[]?
---@param value any
---@return boolean
function lists.contains(list, value)
    for _, item in ipairs(list or {}) do
        if item == value then
            return true
        end
    end
    return false
end

---The value if it is a table, or else a list of it alone. Nil and false stay as they are.
---@param value any
---@return any[]?
function lists.wrap(value)
    if not value or type(value) == "table" then
        return value
    end
    return { value }
end

---Adds the items of `more` to `list`, and returns it.
---@generic T
---@param list T[]
---@param more T[]?
---@return T[]
function lists.append(list, more)
    for _, item in ipairs(more or {}) do
        list[#list + 1] = item
    end
    return list
end

---A new list of the items of the first, then those of the second. With one argument it makes a copy.
---@generic T
---@param first T[]?
---@param second T[]?
---@return T[]
function lists.concat(first, second)
    return lists.append(lists.append({}, first), second)
end

---@generic T
---@param list T[]?
---@return T[] items each once, in the order in which they first appear
function lists.unique(list)
    local seen = {}
    return lists.filter(list, function(item)
        local isNew = not seen[item]
        seen[item] = true
        return isNew
    end)
end

return lists
