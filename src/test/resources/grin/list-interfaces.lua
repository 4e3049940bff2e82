-- Prints what a player can call: a line for each member of the `grin` table, and for each command and flag of
-- `grin-get`. It finds the commands and flags as a player would, by completion, and uses no private module.
for name, value in pairs(grin) do
    print(("grin.%s is a %s"):format(name, type(value)))
end

-- An error names the first flag that is unknown, which shows how many words the flag before it took.
local function arity(command, flag)
    local problem
    local original = printError
    rawset(_G, "printError", function(message)
        problem = tostring(message)
    end)
    shell.run("grin-get", command, flag, "--unknown-0", "--unknown-1")
    rawset(_G, "printError", original)
    return problem and problem:match("%-%-unknown%-(%d)") or "no place"
end

for _, completion in ipairs(shell.complete("grin-get ")) do
    local command = completion:match("%S+")
    print("grin-get " .. command)
    for _, ending in ipairs(shell.complete("grin-get " .. command .. " --") or {}) do
        local flag = "--" .. ending:match("[%w-]+")
        print(("grin-get %s %s takes %s"):format(command, flag, arity(command, flag)))
    end
end
