-- Reads Lua as text, without parsing it. It finds the strings and comments, so it works as well on minified code and on
-- code with syntax errors, and takes time in proportion to the text's length. It yields as it goes.
local task = require("task")

local codeScanner = {}

---A string in a package's code that could be a path or the name of a module.
---@class Literal
---@field text string
---@field use "require"|"optional"|"api"|"load"|"run"|"file"|"other" the kind of call that it is the first argument of
---@field isModule boolean whether it goes to `require`, with or without `pcall`
---@field namesCode boolean whether it names code, so that `.lua` may be missing from its end
---@field isNeeded boolean whether the code fails if there is no such file
---@field isPrefix boolean whether the code joins more text to its end
---@field namesFolder boolean whether its line has a word such as "dir" or "root" before it
---@field position number of its opening quote

local LONGEST_LITERAL = 200
-- How many characters before a literal are looked at to tell what it is for.
local CONTEXT = 60
local SPANS_PER_PAUSE = 200

local USES = {
    ["require"] = "require", ["os.loadAPI"] = "api", ["dofile"] = "load", ["loadfile"] = "load",
    ["shell.run"] = "run", ["shell.execute"] = "run", ["shell.openTab"] = "run", ["shell.resolveProgram"] = "run",
    ["io.open"] = "file", ["io.lines"] = "file", ["shell.resolve"] = "file", ["paintutils.loadImage"] = "file",
    ["settings.load"] = "file",
}

-- A string that is not closed ends with its line.
local function endOfQuoted(source, start, stops)
    local at = source:find(stops, start + 1)
    while at and source:sub(at, at) == "\\" do
        at = source:find(stops, at + 2)
    end
    return at or #source
end

local function endOfLongBracket(source, start)
    local level = source:match("^%[(=*)%[", start)
    if level then
        local _, last = source:find("]" .. level .. "]", start + #level + 2, true)
        return last or #source
    end
end

-- Calls `visit` with the first and last position of each string and comment that starts before `limit`. The next place
-- of each opening is remembered, because a plain search is many times faster than one for a set of characters.
local function forEachSpan(source, limit, visit)
    local function find(text, from)
        return source:find(text, from, true) or math.huge
    end
    local double, single, comment, bracket, level = 0, 0, 0, 0, 0
    local at = 1
    for count = 1, math.huge do
        double = double < at and find('"', at) or double
        single = single < at and find("'", at) or single
        comment = comment < at and find("--", at) or comment
        bracket = bracket < at and find("[[", at) or bracket
        level = level < at and find("[=", at) or level
        local start = math.min(double, single, comment, bracket, level)
        if start >= limit then
            return
        end
        local last
        if start == double then
            last = endOfQuoted(source, start, '["\\\n]')
        elseif start == single then
            last = endOfQuoted(source, start, "['\\\n]")
        elseif start == comment then
            last = endOfLongBracket(source, start + 2) or math.min(find("\n", start) - 1, #source)
        else
            last = endOfLongBracket(source, start)
        end
        if last then
            visit(start, last, start == double or start == single)
        end
        at = (last or start) + 1
        if count % SPANS_PER_PAUSE == 0 then
            task.pause()
        end
    end
end

-- The text before a literal is read backwards, since a pattern can be anchored cheaply only at a start.
local function backwardsFrom(source, position)
    return source:sub(math.max(position - CONTEXT, 1), position - 1):reverse()
end

local function literalAt(source, text, backwards, start, last)
    local separator, callee = backwards:match("^%s*([(,]?)%s*([%w_.:]*)")
    callee = callee:reverse()
    local use = USES[callee] or (callee:find("^fs%.") and "file") or "other"
    if separator == "," then
        use = callee == "require" and "optional" or "other"
    end
    local line = backwards:match("^[^\n]*"):reverse():lower()
    return {
        text = text,
        use = use,
        isModule = use == "require" or use == "optional",
        namesCode = use ~= "file" and use ~= "other",
        isNeeded = use == "require" or use == "api" or use == "load",
        isPrefix = source:find("^%s*%.%.", last + 1) ~= nil,
        namesFolder = (line:find("dir") or line:find("root") or line:find("folder") or line:find("install")) ~= nil,
        position = start,
    }
end

-- The path that `ROOT .. "/x"` or `fs.combine(ROOT, "x")` comes to. Like the text, the variables' names are backwards.
local function joinedPath(text, backwards, variables)
    local joinedTo = variables[backwards:match("^%s*%.%.%s*([%w_]+)")]
    local combinedWith = variables[backwards:match("^%s*,%s*([%w_]+)%s*%(enibmoc%.sf")]
    local path = joinedTo and joinedTo .. text or combinedWith and combinedWith .. "/" .. text
    return path and #path <= LONGEST_LITERAL and path:find("/") and path
end

---A string that is joined to a variable also counts with the string that the variable was last given in front.
---@param source string
---@return Literal[] literals that could be paths, in order; of several that are alike, only the first
function codeScanner.literals(source)
    local literals = {}
    local seen = {}
    local variables = {}
    local function add(literal)
        local key = literal.text .. "\n" .. literal.use .. tostring(literal.isPrefix) .. tostring(literal.namesFolder)
        if not seen[key] then
            seen[key] = true
            literals[#literals + 1] = literal
        end
    end
    forEachSpan(source, math.huge, function(start, last, isQuoted)
        local text = isQuoted and last - start - 1 <= LONGEST_LITERAL and source:sub(start + 1, last - 1)
        if text and not text:find("[^A-Za-z0-9_ ./+-]") and text:find("[%w_]") then
            local backwards = backwardsFrom(source, start)
            local literal = literalAt(source, text, backwards, start, last)
            local joined = joinedPath(text, backwards, variables)
            local variable = backwards:match("^%s*=%s*([%w_]+)")
            add(literal)
            if joined then
                add(literalAt(source, joined, "", start, last))
            elseif variable and not literal.isPrefix then
                variables[variable] = text
            end
        end
    end)
    return literals
end

---@param source string
---@param position number
---@return string code before the position, with its comments taken out and its strings emptied
function codeScanner.bareCode(source, position)
    local pieces = {}
    local copied = 1
    forEachSpan(source, position, function(start, last)
        pieces[#pieces + 1] = source:sub(copied, start - 1) .. (source:sub(start, start) == "-" and " " or '""')
        copied = last + 1
    end)
    return table.concat(pieces) .. source:sub(copied, position - 1)
end

return codeScanner
