-- The `peripheral` API finds and calls peripherals by name. It covers those on the computer's six sides, which the host
-- provides, and those on the network of a wired modem.
local expect = debug.getregistry().romImport("main/cc/expect").expect
local native, sides = peripheral, rs.getSides()

local function hubOf(name)
    for _, side in ipairs(sides) do
        if native.hasType(side, "peripheral_hub") and native.call(side, "isPresentRemote", name) then return side end
    end
end

local function queryPeripheral(functionName, name, ...)
    if native.isPresent(name) then return native[functionName](name, ...) end
    local hub = hubOf(name)
    if hub then return native.call(hub, functionName .. "Remote", name, ...) end
    return nil
end

local function detailsOf(wrapped)
    local details = getmetatable(wrapped)
    if type(details) ~= "table" or details.__name ~= "peripheral" or type(details.name) ~= "string" then
        error("bad argument #1 (table is not a peripheral)", 3)
    end
    return details
end

---@return string[] names
function getNames()
    local names = {}
    for _, side in ipairs(sides) do
        if native.isPresent(side) then names[#names + 1] = side end
        if native.hasType(side, "peripheral_hub") then
            for _, name in ipairs(native.call(side, "getNamesRemote")) do names[#names + 1] = name end
        end
    end
    return names
end

---@param name string
---@return boolean
function isPresent(name)
    expect(1, name, "string")
    return native.isPresent(name) or hubOf(name) ~= nil
end

---@param target string|table a name or a wrapped peripheral
---@return string? ...
function getType(target)
    expect(1, target, "string", "table")
    if type(target) == "string" then return queryPeripheral("getType", target) end
    return table.unpack(detailsOf(target).types)
end

---@param target string|table a name or a wrapped peripheral
---@param kind string
---@return boolean? has nil if nothing is there
function hasType(target, kind)
    expect(1, target, "string", "table")
    expect(2, kind, "string")
    if type(target) == "string" then return queryPeripheral("hasType", target, kind) end
    return detailsOf(target).types[kind] ~= nil
end

---@param name string
---@return string[]?
function getMethods(name)
    return queryPeripheral("getMethods", expect(1, name, "string"))
end

---@param wrapped table
---@return string
function getName(wrapped)
    return detailsOf(expect(1, wrapped, "table")).name
end

---@param name string
---@param method string
---@return any ...
function call(name, method, ...)
    expect(1, name, "string")
    expect(2, method, "string")
    return queryPeripheral("call", name, method, ...)
end

---@param name string
---@return table<string, function>? wrapped
function wrap(name)
    local methods = peripheral.getMethods(expect(1, name, "string"))
    if not methods then return nil end
    local wrapped, types = {}, { peripheral.getType(name) }
    for i = 1, #types do types[types[i]] = true end
    for _, method in ipairs(methods) do
        wrapped[method] = function(...) return peripheral.call(name, method, ...) end
    end
    return setmetatable(wrapped, { __name = "peripheral", name = name, type = types[1], types = types })
end

---@param kind string
---@param filter? fun(name: string, wrapped: table): boolean
---@return table ... every peripheral of that kind, wrapped
function find(kind, filter)
    expect(1, kind, "string")
    expect(2, filter, "function", "nil")
    local found = {}
    for _, name in ipairs(peripheral.getNames()) do
        local wrapped = peripheral.hasType(name, kind) and peripheral.wrap(name)
        if wrapped and (not filter or filter(name, wrapped)) then found[#found + 1] = wrapped end
    end
    return table.unpack(found)
end
