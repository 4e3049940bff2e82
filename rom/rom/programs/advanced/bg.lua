-- Runs a command, or another shell, in a new tab that stays out of sight.
if not shell.openTab then return printError("Requires multishell") end
shell.openTab(table.unpack(... and { ... } or { "shell" }))
