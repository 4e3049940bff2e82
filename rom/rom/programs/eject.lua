-- Ejects what is in a disk drive.
local commands = debug.getregistry().romImport("system/commands")

local drive = ...
if not drive then return commands.usage(arg[0], "<drive>") end
if disk.isPresent(drive) then disk.eject(drive) else print("Nothing in " .. drive .. " drive") end
