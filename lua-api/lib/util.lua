-- Small helpers for tables, text and files.
local errors = require("errors")

local util = {}

---Raises an error for the user to read: a format and its values, with no position.
---@param message string
function util.fail(message, ...)
    error(message:format(...), 0)
end

---Calls a function, and puts `subject` in front of the message if it fails.
---@param subject string
---@param work function
---@return any
function util.about(subject, work, ...)
    local ok, result = pcall(work, ...)
    if not ok then
        errors.raise(errors.kindOf(result), "%s: %s", subject, tostring(result))
    end
    return result
end

---The results of `change` for each item, leaving out nil and false.
---@param list any[]?
---@param change fun(item: any): any
---@return any[]
function util.map(list, change)
    local results = {}
    for _, item in ipairs(list or {}) do
        results[#results + 1] = change(item) or nil
    end
    return results
end

---@param list any[]?
---@param test fun(item: any): any
---@return any[]
function util.filter(list, test)
    return util.map(list, function(item)
        return test(item) and item
    end)
end

---@param list any[]?
---@param test fun(item: any): any
---@return any item the first that passes the test, or nil
function util.find(list, test)
    for _, item in ipairs(list or {}) do
        if test(item) then
            return item
        end
    end
end

---@param list any[]?
---@param value any
---@return boolean
function util.has(list, value)
    return util.find(list, function(item)
        return item == value
    end) ~= nil
end

---The value if it is a list, else a list of it. Nil stays nil.
---@param value any
---@return any[]?
function util.list(value)
    return value and (type(value) == "table" and value or { value })
end

---Adds the items of `more` to `list`, and returns it.
---@param list any[]
---@param more any[]?
---@return any[]
function util.append(list, more)
    for _, item in ipairs(more or {}) do
        list[#list + 1] = item
    end
    return list
end

---A new table with the fields of both; those of the second win.
---@param first table?
---@param second table?
---@return table
function util.merge(first, second)
    local merged = {}
    for _, fields in ipairs({ first or {}, second }) do
        for key, value in pairs(fields) do
            merged[key] = value
        end
    end
    return merged
end

---@param list any[]
---@return any[] items each once, in their order
function util.unique(list)
    local seen = {}
    return util.filter(list, function(item)
        local new = not seen[item]
        seen[item] = true
        return new
    end)
end

---@param fields table
---@param names string[]
---@return table a copy with only the named fields
function util.pick(fields, names)
    local picked = {}
    for _, name in ipairs(names) do
        picked[name] = fields[name]
    end
    return picked
end

---@param map table
---@return any[] keys sorted
function util.keys(map)
    local keys = {}
    for key in pairs(map) do
        keys[#keys + 1] = key
    end
    table.sort(keys)
    return keys
end

---@param map table
---@return any[] values in the order of their keys
function util.values(map)
    return util.map(util.keys(map), function(key)
        return map[key]
    end)
end

---@param text string
---@param pattern string
---@return string[] every match
function util.split(text, pattern)
    local parts = {}
    for part in text:gmatch(pattern) do
        parts[#parts + 1] = part
    end
    return parts
end

---@param text string part of an address
---@return string text with its percent escapes decoded
function util.unescape(text)
    return (text:gsub("%%(%x%x)", function(digits)
        return string.char(tonumber(digits, 16))
    end))
end

---@param number number
---@return string such as "1,000,000"
function util.commas(number)
    return (("%.0f"):format(number):reverse():gsub("%d%d%d", "%0,"):reverse():gsub("^,", ""))
end

---@param items string[]
---@return string the first twelve, and how many more there are
function util.some(items)
    return table.concat(items, ", ", 1, math.min(#items, 12)) .. (items[13] and " and " .. #items - 12 .. " more" or "")
end

---@param path string
---@return boolean
function util.isFile(path)
    return fs.exists(path) and not fs.isDir(path)
end

---@param path string
---@return string? contents nil if there is no such file
function util.read(path)
    local file = fs.open(path, "rb")
    if file then
        local contents = file.readAll() or ""
        file.close()
        return contents
    end
end

---@param path string
---@param contents string
function util.write(path, contents)
    local file, problem = fs.open(path, "wb")
    if file then
        problem = select(2, pcall(file.write, contents))
        file.close()
    end
    if problem then
        util.fail("Cannot write %s: %s", path, problem)
    end
end

---The bytes that the game counts for these files and for the folders that hold them.
---@param files {path: string, size: number}[]
---@return number
function util.cost(files)
    local total, folders = 0, {}
    for _, file in ipairs(files) do
        total = total + math.max(file.size, 500)
        for slash in file.path:gmatch("()/") do
            local folder = file.path:sub(1, slash)
            total = total + (folders[folder] and 0 or 500)
            folders[folder] = true
        end
    end
    return total
end

local LIMITS = { unpackedBytes = 2 ^ 26, entries = 1e5, manifestBytes = 2 ^ 20, jsonDepth = 64, packages = 5000 }

---The value of a limit, which the setting `grin.limits.NAME` replaces.
---@param name string
---@param amount number? refused if it is over the limit
---@return number
function util.limit(name, amount)
    local limit = tonumber(settings.get("grin.limits." .. name) or LIMITS[name])
    if amount and amount > limit then
        local advice = "If that is expected, raise the setting grin.limits."
        util.fail("over the limit of %s. %s%s.", util.commas(limit), advice, name)
    end
    return limit
end

return util
