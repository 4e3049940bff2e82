-- A macro's steps run on the computer, through grin-get or the shell, so a macro can do no more than a program.
local macro = {}

local VERBS = "install, remove, upgrade, undo, sync, verify, list, info, search, run"

-- "$@" stands for the arguments after those that the macro takes by number.
local function fill(words, arguments, numbered)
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

---Raises, at the line that registers the macro, if a step is none that a macro may take.
---@param name string
---@param lines string[]
---@param split fun(line: string): string[]
---@return function run takes the command's arguments
function macro.compile(name, lines, split)
    local steps, needed, takesMore = {}, 0, false
    for index, line in ipairs(lines) do
        steps[index] = split(line)
        if not (", " .. VERBS .. ","):find(" " .. tostring(steps[index][1]) .. ",", 1, true) then
            error(("the step %q must start with one of %s"):format(line, VERBS), 3)
        end
        takesMore = takesMore or line:find("$@", 1, true)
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
            local words = fill(step, arguments, needed)
            if not execute(words) then
                error(("%s stopped at its step: %s"):format(name, table.concat(words, " ")), 0)
            end
        end
    end
end

return macro
