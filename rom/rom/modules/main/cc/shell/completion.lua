-- Provides functions that each complete one kind of shell argument. `build` combines them into a function for
-- `shell.setCompletionFunction`.
local import = debug.getregistry().romImport
local expect, plain = import("main/cc/expect").expect, import("main/cc/completion")

local completion = {}

local function pathsFrom(shell, text, files, folders)
    return fs.complete(text, shell.dir(), {
        include_files = files, include_dirs = folders, include_hidden = settings.get("shell.autocomplete_hidden"),
    })
end

---@param shell table
---@param text string
---@return string[] suffixes
function completion.file(shell, text)
    return pathsFrom(shell, text, true, false)
end

---@param shell table
---@param text string
---@return string[] suffixes
function completion.dir(shell, text)
    return pathsFrom(shell, text, false, true)
end

---@param shell table
---@param text string
---@param _ string[] the words before this one
---@param addSpace? boolean
---@return string[] suffixes
function completion.dirOrFile(shell, text, _, addSpace)
    local suffixes = pathsFrom(shell, text, true, true)
    for i, suffix in ipairs(suffixes) do
        if addSpace and suffix:sub(-1) ~= "/" then suffixes[i] = suffix .. " " end
    end
    return suffixes
end

---@param shell table
---@param text string
---@return string[] suffixes
function completion.program(shell, text)
    return shell.completeProgram(text)
end

---Completes a program and its arguments, where they are themselves the arguments of another program.
---@param shell table
---@param text string
---@param previous string[] the words before this one
---@param start integer which word names the inner program
---@return string[]? suffixes
function completion.programWithArgs(shell, text, previous, start)
    local commands = import("system/shell_completion")
    if #previous < start then return commands.command(shell, text) end
    return commands.argument(shell, { table.unpack(previous, start) }, text)
end

---@param _ table the shell
---@param text string
---@return string[] suffixes
function completion.help(_, text)
    return help.completeTopic(text)
end

for name, complete in pairs(plain) do
    completion[name] = function(_, text, _, ...) return complete(text, ...) end
end

---@param ... nil|function|table for each argument: nothing, a function, or `{ function, extra..., many = true? }`
---@return fun(shell: table, index: integer, text: string, previous: string[]): string[]?
function completion.build(...)
    local rules = table.pack(...)
    for i = 1, rules.n do
        local rule = expect(i, rules[i], "table", "function", "nil")
        if type(rule) == "function" then
            rules[i] = { rule }
        elseif rule and type(rule[1]) ~= "function" then
            error(("Bad table entry #1 at argument #%d (function expected, got %s)"):format(i, type(rule[1])), 2)
        elseif rule and rule.many and i < rules.n then
            error(("Unexpected 'many' field on argument #%d (should only occur on the last argument)"):format(i), 2)
        end
    end

    return function(shell, index, text, previous)
        local rule = rules[math.min(index, rules.n)]
        if rule and (index <= rules.n or rule.many) then
            return rule[1](shell, text, previous, table.unpack(rule, 2))
        end
    end
end

return completion
