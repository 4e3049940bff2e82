-- The `textutils` API formats and pages text, and serialises values as Lua or JSON. The longer algorithms are separate
-- modules, which load on first use to keep booting quick.
local import = debug.getregistry().romImport
local expect, field = import("main/cc/expect").expect, import("main/cc/expect").field

---@param text any
---@param rate? number characters a second, 20 by default
function slowWrite(text, rate)
    rate = expect(2, rate, "number", "nil") or 20
    if rate < 0 then error("Rate must be positive", 2) end
    for character in table.concat(import("main/cc/strings").wrap(tostring(text)), "\n"):gmatch(".") do
        sleep(1 / rate)
        write(character)
    end
end

---@param text any
---@param rate? number
function slowPrint(text, rate)
    slowWrite(text, rate)
    print()
end

---@param time number hours, as from `os.time`
---@param twentyFourHour? boolean
---@return string
function formatTime(time, twentyFourHour)
    expect(1, time, "number")
    expect(2, twentyFourHour, "boolean", "nil")
    local suffix = ""
    if not twentyFourHour then
        suffix = time >= 12 and " PM" or " AM"
        if time >= 13 then time = time - 12 end
    end
    local hour = math.floor(time)
    local minute = math.floor((time - hour) * 60)
    return ("%d:%02d%s"):format(hour == 0 and not twentyFourHour and 12 or hour, minute, suffix)
end

---@param text any
---@param freeLines? integer how far the screen may scroll before the first pause
---@return integer lineBreaks
function pagedPrint(text, freeLines)
    expect(2, freeLines, "number", "nil")
    return import("system/paging").print(text, freeLines or 0)
end

---@return fun(...: (string|number)[]|integer) tabulate takes rows, and colours for the rows after them
local function tabulator(paged)
    return function(...)
        local rows = table.pack(...)
        for i = 1, rows.n do
            local row = expect(i, rows[i], "number", "table")
            for j, cell in pairs(type(row) == "table" and row or {}) do
                if type(cell) ~= "string" and type(cell) ~= "number" then
                    error(("bad argument #%d.%s (string expected, got %s)"):format(i, j, type(cell)), 2)
                end
            end
        end
        import("system/paging").tabulate(rows, paged)
    end
end

tabulate = tabulator(false)
pagedTabulate = tabulator(true)

local function constant(name, text)
    return setmetatable({}, {
        __newindex = function() error("attempt to mutate textutils." .. name, 2) end,
        __tostring = function() return text end,
    })
end

empty_json_array = constant("empty_json_array", "[]")
json_null = constant("json_null", "null")

---@param value any
---@param options? { compact?: boolean, allow_repetitions?: boolean }
---@return string source
function serialize(value, options)
    options = expect(2, options, "table", "nil") or {}
    return import("system/lua_writer").write(value, field(options, "compact", "boolean", "nil"),
        field(options, "allow_repetitions", "boolean", "nil"))
end

---@param source string
---@return any value nil if the text is not a value
function unserialize(source)
    local chunk = load("return " .. expect(1, source, "string"), "unserialize", "t", {})
    local ok, value = pcall(chunk --[[@as function]])
    if ok then return value end
    return nil
end

---@param value table|string|number|boolean
---@param options? boolean|{ nbt_style?: boolean, unicode_strings?: boolean, allow_repetitions?: boolean }
---@return string json
function serializeJSON(value, options)
    expect(1, value, "table", "string", "number", "boolean")
    expect(2, options, "table", "boolean", "nil")
    if type(options) ~= "table" then options = { nbt_style = options } end
    return import("system/json_writer").write(value, {
        bareKeys = field(options, "nbt_style", "boolean", "nil"),
        unicode = field(options, "unicode_strings", "boolean", "nil"),
        repetitions = field(options, "allow_repetitions", "boolean", "nil"),
        literals = { [empty_json_array] = "[]", [json_null] = "null" },
    })
end

---@param text string
---@param options? { nbt_style?: boolean, parse_null?: boolean, parse_empty_array?: boolean }
---@return any value, string? problem
function unserializeJSON(text, options)
    expect(1, text, "string")
    options = expect(2, options, "table", "nil") or {}
    return import("system/json_reader").read(text, {
        nbt = field(options, "nbt_style", "boolean", "nil"),
        null = field(options, "parse_null", "boolean", "nil") and json_null or nil,
        emptyArray = field(options, "parse_empty_array", "boolean", "nil") ~= false and empty_json_array or nil,
    })
end

serialise, unserialise, serialiseJSON, unserialiseJSON = serialize, unserialize, serializeJSON, unserializeJSON

local function percent(byte)
    return ("%%%02X"):format(byte:byte())
end

---@param text string
---@return string encoded as a form field: UTF-8, with CRLF line ends and `+` for a space
function urlEncode(text)
    return (expect(1, text, "string"):gsub("[^A-Za-z0-9_.-]", function(character)
        if character == " " then return "+" end
        return ((character == "\n" and "\r\n" or utf8.char(character:byte())):gsub(".", percent))
    end))
end

---@param text string the start of a Lua name, such as "term.set"
---@param env? table
---@return string[] suffixes
function complete(text, env)
    expect(1, text, "string")
    expect(2, env, "table", "nil")
    return import("system/lua_names").complete(text, env or _G)
end
