-- Wraps, pads and splits text, for programs that lay it out on a screen of fixed width.
local checks = debug.getregistry().romImport("main/cc/expect")
local expect = checks.expect

local strings = {}

---@param text string
---@param width? integer the terminal's, by default
---@return string[] lines
function strings.wrap(text, width)
    expect(1, text, "string")
    width = checks.range(expect(2, width, "number", "nil") or term.getSize(), 1)
    local lines, line = {}, ""

    local function endLine()
        lines[#lines + 1], line = line:sub(1, width), ""
    end

    for gap, word, newline in text:gmatch("([ \t]*)([^ \t\n]*)(\n?)") do
        line = line .. gap
        if word ~= "" and #line + #word > width then
            -- A word too long for any line starts on this one and, as in the game, leaves its last column free.
            local head = #word > width and math.max(width - 1 - #line, 0) or 0
            line, word = line .. word:sub(1, head), word:sub(head + 1)
            endLine()
        end
        while #word > width do
            line, word = word, word:sub(width + 1)
            endLine()
        end
        line = line .. word
        if newline ~= "" then endLine() end
    end
    endLine()
    return lines
end

---@param line string
---@param width? integer the terminal's, by default
---@return string line cut or padded to that width
function strings.ensure_width(line, width)
    expect(1, line, "string")
    width = expect(2, width, "number", "nil") or term.getSize()
    line = line:sub(1, width)
    return line .. (" "):rep(width - #line)
end

---@param text string
---@param separator string a pattern, unless `plain`
---@param plain? boolean
---@param limit? integer the most parts to make; the last holds the rest
---@return string[] parts
function strings.split(text, separator, plain, limit)
    expect(1, text, "string")
    expect(2, separator, "string")
    expect(3, plain, "boolean", "nil")
    limit = expect(4, limit, "number", "nil") or math.huge
    local parts, position = {}, 1
    while #parts + 1 < limit do
        local first, last = text:find(separator, position, plain)
        if not first then break end
        if last < first then error("separator is empty", 2) end
        parts[#parts + 1], position = text:sub(position, first - 1), last + 1
    end
    parts[#parts + 1] = text:sub(position)
    return parts
end

return strings
