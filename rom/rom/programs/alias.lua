-- Lists, sets or removes aliases.
local commands = debug.getregistry().romImport("system/commands")

local alias, command, extra = ...
if extra then
    commands.usage(arg[0], "<alias> <program>")
elseif command then
    shell.setAlias(alias, command)
elseif alias then
    shell.clearAlias(alias)
else
    local entries = {}
    for name, target in pairs(shell.aliases()) do entries[#entries + 1] = name .. ":" .. target end
    table.sort(entries)
    textutils.pagedTabulate(entries)
end
