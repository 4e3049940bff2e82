-- Compiles a macro, which is an extension's command written as a list of steps, into a function. The steps run in order
-- through grin-get or the shell and stop at the first failure, so a macro can do no more than a program can.
local macro = {}

local ALLOWED_COMMANDS = "install, remove, upgrade, reinstall, undo, sync, verify, list, info, search, run"

-- Substitutes arguments into a step. "$1" to "$9" are single arguments, and "$@" is all those after the numbered ones.
local function substitute(words, arguments, numbered)
    local filled = {}
    for _, word in ipairs(words) do
        if word == "$@" then
            table.move(arguments, numbered + 1, #arguments, #filled + 1, filled)
        else
            filled[#filled + 1] = word:gsub("%$([1-9])", function(digit)
                return arguments[tonumber(digit)]
            end)
        end
    end
    return filled
end

local function execute(words)
    if words[1] == "run" then
        return words[2] and shell.execute(table.unpack(words, 2))
    end
    return shell.execute("/grin/bin/grin-get", table.unpack(words))
end

---Raises, at the line that registers the macro, if a step does not start with an allowed command.
---@param name string
---@param lines string[]
---@param split fun(line: string): string[]
---@return function run takes the command's arguments
function macro.compile(name, lines, split)
    local steps, needed, takesMore = {}, 0, false
    for index, line in ipairs(lines) do
        steps[index] = split(line)
        if not (", " .. ALLOWED_COMMANDS .. ","):find(" " .. tostring(steps[index][1]) .. ",", 1, true) then
            error(("the step %q must start with one of %s"):format(line, ALLOWED_COMMANDS), 3)
        end
        takesMore = takesMore or line:find("$@", 1, true) ~= nil
        for digit in line:gmatch("%$([1-9])") do
            needed = math.max(needed, tonumber(digit))
        end
    end
    return function(...)
        local arguments = { ... }
        if #arguments < needed or (#arguments > needed and not takesMore) then
            local count = (takesMore and "at least " or "") .. needed .. (needed == 1 and " argument" or " arguments")
            error(("%s takes %s, not %d."):format(name, count, #arguments), 0)
        end
        for _, step in ipairs(steps) do
            local words = substitute(step, arguments, needed)
            if not execute(words) then
                error(("%s stopped at its step: %s"):format(name, table.concat(words, " ")), 0)
            end
        end
    end
end

return macro
