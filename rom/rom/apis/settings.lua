-- The `settings` API defines and stores the named values that configure the computer. A value lasts until the next
-- reboot, unless it is saved.
local import = debug.getregistry().romImport
local expect, field = import("main/cc/expect").expect, import("main/cc/expect").field

local storable = { number = true, string = true, boolean = true, table = true }
local definitions, values = {}, {}

-- Tables are copied when they are stored and when they are read. Copying also checks that they can be saved.
local function copy(value)
    if type(value) ~= "table" then return value end
    return textutils.unserialize(textutils.serialize(value))
end

local function store(name, value)
    local old = values[name]
    if old == nil and definitions[name] then old = definitions[name].default end
    values[name] = value
    if value ~= old then os.queueEvent("setting_changed", name, value, old) end
end

local function typeFor(name)
    return definitions[name] and definitions[name].type
end

---@param name string
---@param options? { description?: string, default?: any, type?: string }
function define(name, options)
    expect(1, name, "string")
    options = expect(2, options, "table", "nil") or {}
    local definition = {
        description = field(options, "description", "string", "nil"),
        default = copy(field(options, "default", "number", "string", "boolean", "table", "nil")),
        type = field(options, "type", "string", "nil"),
    }
    if definition.type and not storable[definition.type] then
        error(("Unknown type %q. Expected one of number, string, boolean, table."):format(definition.type), 2)
    end
    definitions[name] = definition
end

---@param name string
function undefine(name)
    definitions[expect(1, name, "string")] = nil
end

---@param name string
---@param value number|string|boolean|table
function set(name, value)
    expect(1, name, "string")
    expect(2, value, "number", "string", "boolean", "table")
    if typeFor(name) then expect(2, value, typeFor(name)) end
    store(name, copy(value))
end

---@param name string
---@param default? any wins over the default of the definition
---@return any
function get(name, default)
    local value = values[expect(1, name, "string")]
    if value ~= nil then return copy(value) end
    if default ~= nil then return default end
    return definitions[name] and copy(definitions[name].default)
end

---@param name string
---@return { description?: string, default?: any, type?: string, value?: any, changed: boolean }
function getDetails(name)
    local details = { value = get(expect(1, name, "string")), changed = values[name] ~= nil }
    for key, value in pairs(definitions[name] or {}) do details[key] = copy(value) end
    return details
end

---@param name string
function unset(name)
    store(expect(1, name, "string"), nil)
end

function clear()
    for name in pairs(values) do store(name, nil) end
end

---@return string[] names of every setting that is defined or set, sorted
function getNames()
    local names = {}
    for name in pairs(definitions) do names[name] = true end
    for name in pairs(values) do names[name] = true end
    return import("system/paths").sorted(names)
end

---Merges a file's settings in, skipping those that are not valid.
---@param path? string
---@return boolean loaded
function load(path)
    local file = fs.open(expect(1, path, "string", "nil") or ".settings", "r")
    if not file then return false end
    local saved = textutils.unserialize(file.readAll())
    file.close()
    if type(saved) ~= "table" then return false end
    for name, value in pairs(saved) do
        if type(name) == "string" and storable[type(value)] and (typeFor(name) or type(value)) == type(value) then
            local ok, copied = pcall(copy, value)
            if ok then store(name, copied) end
        end
    end
    return true
end

---@param path? string
---@return boolean saved
function save(path)
    local file = fs.open(expect(1, path, "string", "nil") or ".settings", "w")
    if not file then return false end
    file.write(textutils.serialize(values))
    file.close()
    return true
end
