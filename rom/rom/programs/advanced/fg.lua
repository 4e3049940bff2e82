-- Runs a command, or another shell, in a new tab, and switches to it.
if not shell.openTab then return printError("Requires multishell") end
local tab = shell.openTab(table.unpack(... and { ... } or { "shell" }))
if tab then shell.switchTab(tab) end
