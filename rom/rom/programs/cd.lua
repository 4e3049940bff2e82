-- Changes the shell's folder.
local commands = debug.getregistry().romImport("system/commands")

local path = ...
if not path then return commands.usage(arg[0], "<path>") end
path = shell.resolve(path)
if fs.isDir(path) then shell.setDir(path) else print("Not a directory") end
