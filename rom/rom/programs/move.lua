-- Moves files and folders.
local commands = debug.getregistry().romImport("system/commands")

local source, destination = ...
if not destination then return commands.usage(arg[0], "<source> <destination>") end
commands.transferMatches(shell.resolve(source), shell.resolve(destination), fs.move, function(path)
    if fs.isDriveRoot(path) then return "Cannot move mount /" .. path end
    if fs.isReadOnly(path) then return "Cannot move read-only file /" .. path end
end)
