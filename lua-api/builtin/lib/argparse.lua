-- The `argparse` library of Team-CC-Corp/Grin: declare what a command takes, then parse its words into a table.
-- Flags have one dash, whatever their length.

local Option = {}

---@param letter string
---@return table self
function Option:shortcut(letter)
    self.short = letter
    return self
end

---A parameter that may be given more than once, and collects a list.
---@return table self
function Option:multi()
    self.repeats = true
    return self
end

---An argument that takes a list of so many words, or with "*" all that are left.
---@param words integer|"*"
---@return table self
function Option:count(words)
    self.words = (words == "*" and math.huge) or (type(words) == "number" and words)
        or error('Expected a number or "*"', 2)
    return self
end

local Parser = {}

for _, kind in ipairs({ "parameter", "switch", "argument" }) do
    Parser[kind] = function(self, name)
        local option = setmetatable({ kind = kind, name = name, words = 1 }, { __index = Option })
        table.insert(kind == "argument" and self.positional or self.flags, option)
        return option
    end
end

---@param text string
function Parser:usage(text)
    self.usageText = text
end

function Parser:printUsage()
    if self.usageText then
        print(self.usageText)
    end
end

local function findFlag(flags, word)
    for _, flag in ipairs(flags) do
        if word == "-" .. flag.name or flag.short and word == "-" .. flag.short then
            return flag
        end
    end
end

---Stores one word in `result`, taking from `rest` the words that belong to it.
---@return boolean understood
function Parser:parseArg(word, result, rest)
    local option = findFlag(self.flags, word)
    if not option then
        self.filled = self.filled + 1
        option = self.positional[self.filled]
    end
    if not option then
        return false
    end
    local value = option.kind == "switch" or word
    if option.kind == "parameter" then
        value = table.remove(rest, 1)
    elseif option.words ~= 1 then
        value = { word }
        while #value < option.words and rest[1] do
            value[#value + 1] = table.remove(rest, 1)
        end
    end
    if option.repeats then
        local values = result[option.name] or {}
        values[#values + 1] = value
        value = values
    end
    result[option.name] = value
    return true
end

---@param result table the defaults, which it fills in
---@return table|false result false, after printing the usage, if a word was not understood
function Parser:parse(result, ...)
    local rest = { ... }
    self.filled = 0
    while rest[1] do
        local word = table.remove(rest, 1)
        if not self:parseArg(word, result, rest) then
            print("Unknown argument: " .. word)
            self:printUsage()
            return false
        end
    end
    return result
end

---@return table parser
function new()
    return setmetatable({ flags = {}, positional = {}, filled = 0 }, { __index = Parser })
end
