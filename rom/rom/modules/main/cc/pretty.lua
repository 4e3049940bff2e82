-- Pretty-prints documents and Lua values to fit a width. A document is text with places where a line may break, as in
-- Wadler's "A prettier printer".
local import = debug.getregistry().romImport
local expect, field = import("main/cc/expect").expect, import("main/cc/expect").field

local pretty = {}

local DEFAULT_RIBBON = 0.6

---@class Doc
---@field tag "nil"|"text"|"line"|"concat"|"nest"|"group"
local Doc = {}

local function document(fields)
    return setmetatable(fields, Doc)
end

local function checkDocument(index, value)
    if getmetatable(value) ~= Doc then
        error(("bad argument #%d (document expected, got %s)"):format(index, type(value)), 3)
    end
    return value
end

pretty.empty = document { tag = "nil" }
pretty.space = document { tag = "text", text = " " }
pretty.line = document { tag = "line", flat = pretty.empty }
pretty.space_line = document { tag = "line", flat = pretty.space }

local constants = { [""] = pretty.empty, [" "] = pretty.space, ["\n"] = pretty.space_line }

---@param ... Doc|string
---@return Doc
function pretty.concat(...)
    local parts = table.pack(...)
    for i = 1, parts.n do
        parts[i] = type(parts[i]) == "string" and pretty.text(parts[i]) or checkDocument(i, parts[i])
    end
    if parts.n < 2 then return parts[1] or pretty.empty end
    parts.tag = "concat"
    return document(parts)
end

---@param text string
---@param colour? integer
---@return Doc
function pretty.text(text, colour)
    expect(1, text, "string")
    expect(2, colour, "number", "nil")
    if constants[text] then return constants[text] end
    local parts = {}
    for line, newline in text:gmatch("([^\n]*)(\n?)") do
        if line ~= "" then parts[#parts + 1] = document { tag = "text", text = line, colour = colour } end
        if newline ~= "" then parts[#parts + 1] = pretty.space_line end
    end
    return pretty.concat(table.unpack(parts))
end

---@param depth integer how far to indent the lines after the first
---@param doc Doc
---@return Doc
function pretty.nest(depth, doc)
    expect(1, depth, "number")
    checkDocument(2, doc)
    if depth <= 0 then error("depth must be a positive number", 2) end
    return document { tag = "nest", depth = depth, doc }
end

local function canBreak(doc)
    for _, part in ipairs(doc) do
        if canBreak(part) then return true end
    end
    return doc.tag == "line"
end

---@param doc Doc
---@return Doc group which is put on one line if it fits
function pretty.group(doc)
    if checkDocument(1, doc).tag == "group" or not canBreak(doc) then return doc end
    return document { tag = "group", doc }
end

-- Stops counting once there is no room, so that nested groups do not cost quadratic time.
local function roomAfter(doc, room)
    if doc.tag == "text" then return room - #doc.text end
    if doc.tag == "line" then return roomAfter(doc.flat, room) end
    for _, part in ipairs(doc) do
        if room < 0 then break end
        room = roomAfter(part, room)
    end
    return room
end

local function layOut(root, width, ribbonFraction, emit)
    local ribbon = width and math.max(0, math.min(width, math.floor(width * (ribbonFraction or DEFAULT_RIBBON))))
    local column = 0

    local function walk(doc, indent, flat)
        if doc.tag == "text" then
            emit(doc.text, doc.colour)
            column = column + #doc.text
        elseif doc.tag == "line" then
            if flat then return walk(doc.flat, indent, flat) end
            emit("\n" .. (" "):rep(indent))
            column = indent
        else
            if doc.tag == "group" and not flat then
                flat = not width or roomAfter(doc, math.min(width, ribbon + indent) - column) >= 0
            end
            for _, part in ipairs(doc) do walk(part, indent + (doc.depth or 0), flat) end
        end
    end

    walk(root, 0, false)
end

---@param doc Doc
---@param ribbon? number the share of the width that a line's text should keep within
function pretty.write(doc, ribbon)
    checkDocument(1, doc)
    expect(2, ribbon, "number", "nil")
    local plain = term.getTextColour()
    layOut(doc, term.getSize(), ribbon, function(text, colour)
        term.setTextColour(colour or plain)
        write(text)
    end)
    term.setTextColour(plain)
end

---@param doc Doc
---@param ribbon? number
function pretty.print(doc, ribbon)
    pretty.write(checkDocument(1, doc), expect(2, ribbon, "number", "nil"))
    write("\n")
end

---@param doc Doc
---@param width? integer unlimited by default
---@param ribbon? number
---@return string
function pretty.render(doc, width, ribbon)
    checkDocument(1, doc)
    expect(2, width, "number", "nil")
    expect(3, ribbon, "number", "nil")
    local pieces = {}
    layOut(doc, width, ribbon, function(text) pieces[#pieces + 1] = text end)
    return table.concat(pieces)
end

Doc.__concat = pretty.concat

function Doc.__tostring(doc)
    return pretty.render(doc)
end

---@param value any
---@param options? { function_args?: boolean, function_source?: boolean }
---@return Doc
function pretty.pretty(value, options)
    options = expect(2, options, "table", "nil") or {}
    return import("system/inspect").describe(pretty, value, {
        parameters = field(options, "function_args", "boolean", "nil"),
        source = field(options, "function_source", "boolean", "nil"),
    })
end

---@param value any
---@param options? { function_args?: boolean, function_source?: boolean }
---@param ribbon? number
function pretty.pretty_print(value, options, ribbon)
    expect(2, options, "table", "nil")
    expect(3, ribbon, "number", "nil")
    pretty.print(pretty.pretty(value, options), ribbon)
end

return pretty
