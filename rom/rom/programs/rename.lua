-- Gives one file or folder a new name.
local commands = debug.getregistry().romImport("system/commands")

local source, destination = ...
if not destination then return commands.usage(arg[0], "<source> <destination>") end
source, destination = shell.resolve(source), shell.resolve(destination)

local problem = not fs.exists(source) and "No matching files"
    or fs.isDriveRoot(source) and "Can't rename mounts"
    or fs.isReadOnly(source) and "Source is read-only"
    or fs.exists(destination) and "Destination exists"
    or fs.isReadOnly(destination) and "Destination is read-only"
if problem then printError(problem) else fs.move(source, destination) end
