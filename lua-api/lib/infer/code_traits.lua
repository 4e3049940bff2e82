-- Tells what kind of code a Lua file holds, from the shape of its text. Each answer is a guess that is right for code
-- as people usually write it, and none can fail on any input.
local codeScanner = require("infer.code_scanner")
local lists = require("util.lists")
local task = require("task")

local codeTraits = {}

-- How much of a file's end is searched for a `return` that does not start its line.
local TAIL = 80
local WORDS_PER_PAUSE = 2000
local USAGES_OF_A_MODULE = { ".", ":", "(", "[", " = {", "={", " = function", " = require", " = setmetatable" }
local LOADERS = { "_G.fs", "_G.loadfile", "_G.dofile", "fs.open", "rednet.run" }
local DESKTOP_USAGES = {
    "os.getenv(", "os.execute(", "os.tmpname(", "io.popen(", "_G.package.", "term.setGraphicsMode(",
}
-- Telling whether a usage is conditional means reading the file again.
local MOST_USAGES_TRIED = 5

---@param source string
---@param texts string[]
---@return boolean
function codeTraits.containsAny(source, texts)
    return lists.any(texts, function(text)
        return source:find(text, 1, true)
    end)
end

-- Whether a returned name is that of a table or a function, and not a program's exit code.
local function isModuleName(name, source)
    local usages = lists.map(USAGES_OF_A_MODULE, function(usage)
        return name .. usage
    end)
    return codeTraits.containsAny(source, usages)
        and not lists.contains({ "true", "false", "nil", "end", "0", "1" }, name)
end

local function lastLineStartingWithReturn(source)
    local last = source:find("^return")
    local found = source:find("\nreturn", 1, true)
    while found do
        last = found + 1
        found = source:find("\nreturn", last, true)
    end
    return last
end

---@param source string
---@return boolean whether the file ends by returning a table, a function or a text, as a module does
function codeTraits.returnsValue(source)
    local tail = source:sub(-TAIL)
    local returned = tail:match("%f[%w_]return%s+([%a_][%w_.]*)[%s;]*$")
    if returned and not source:find("^return") then
        return isModuleName(returned, source)
    elseif tail:find("}%s*$") then
        return true
    end
    local line = lastLineStartingWithReturn(source)
    if not line then
        return false
    end
    local name, opening = source:match("^return[ \t]*([%w_.:]*)[ \t]*([({\"']?)", line)
    if opening == "(" then
        -- A program often ends by returning the result of its main function.
        return lists.contains({ "", "function", "setmetatable", "require" }, name)
    elseif name == "" then
        return opening ~= ""
    end
    -- A file that does nothing but return is no program, whatever it returns.
    return line == 1 or isModuleName(name, source)
end

---@param source string
---@return boolean whether the file only defines global functions, as a library for `os.loadAPI` does
function codeTraits.onlyDefinesFunctions(source)
    -- A bundled program has the functions of its modules in strings, and those do not count.
    local code = ("\n" .. source):find("\nfunction ") and "\n" .. codeScanner.bareCode(source, #source + 1) or ""
    if not code:find("\nfunction [%w_.:]") then
        return false
    end
    for word, opening in code:gmatch('\n([%w_]+)[%w_.:]* ?([("]?)') do
        if opening ~= "" or word == "while" or word == "repeat" or word == "if" then
            return false
        end
    end
    return true
end

---@param source string
---@return boolean whether the file writes files, and never asks if `startup` is a folder, or makes it one
function codeTraits.writesFilesWithoutStartupCheck(source)
    return codeTraits.containsAny(source, { "fs.open", "io.open", "fs.copy" })
        and not source:find("Dir%([\"']/?startup[\"']")
end

---@param source string
---@param position number
---@param inAnyFunction boolean? whether being in a function is enough
---@return boolean whether the code there may be skipped, or may fail unnoticed: in an `if`, or under `pcall`
function codeTraits.isConditional(source, position, inAnyFunction)
    local code = codeScanner.bareCode(source, position)
    -- For each block that is open, whether its code is "conditional" or "plain".
    local blocks = {}
    local previous = ""
    local count = 0
    ---@type integer|false|nil
    local startAfterOperator
    for start, word in code:gmatch("()([%w_]+)") do
        if word == "if" or word == "function" or word == "do" or word == "repeat" then
            local isGuarded = word == "if" or (word == "function" and (inAnyFunction or previous:find("pcall$")))
            blocks[#blocks + 1] = isGuarded and "conditional" or "plain"
        elseif word == "end" or word == "until" then
            blocks[#blocks] = nil
        end
        startAfterOperator = (previous == "and" or previous == "or") and start --[[@as integer]]
        previous = word
        count = count + 1
        if count % WORDS_PER_PAUSE == 0 then
            task.pause()
        end
    end
    local followsOperator = startAfterOperator and not code:find("\n", startAfterOperator, true)
    return followsOperator or lists.contains(blocks, "conditional")
end

---@param source string
---@return string? name a part of standard Lua or of an emulator that the game lacks, and that the file uses as it loads
function codeTraits.desktopFeature(source)
    for _, usage in ipairs(DESKTOP_USAGES) do
        local code = source:find(usage, 1, true) and codeScanner.bareCode(source, #source + 1) or ""
        ---@type integer?
        local position = 0
        for _ = 1, MOST_USAGES_TRIED do
            position = position and code:find(usage, position + 1, true)
            -- The position has to lie past the first word, for an `and` before that to count.
            if position and not codeTraits.isConditional(code, position + usage:find(".", 1, true), true) then
                return usage:sub(1, -2)
            end
        end
    end
end

---@param source string
---@return boolean whether it replaces the computer's file system, loader or top-level loop, as an operating system does
function codeTraits.replacesLoaders(source)
    -- Nothing runs after such a line, which is how authors switch off the rest of a file.
    source = source:sub(1, source:find("\ndo return end", 1, true) or -1)
    return lists.any(LOADERS, function(loader)
        return codeTraits.containsAny(source, { "function " .. loader .. "(", loader .. " = " })
    end)
end

---@param source string
---@return boolean whether it has comments that tell a preprocessor what to put in or take out
function codeTraits.needsPreprocessor(source)
    return lists.any({ "include", "require", "import", "define", "ifdef", "remove" }, function(directive)
        return ("\n" .. source):find("\n[ \t]*%-%- ?[#@]" .. directive .. "%s")
    end)
end

---@param source string
---@return boolean whether the file goes through the top of the disk and deletes things
function codeTraits.clearsDisk(source)
    return source:find("fs.delete", 1, true) ~= nil and source:find("fs%.list%([\"']/?[\"']%)") ~= nil
end

return codeTraits
