-- Says whether a path is a file or a folder.
local commands = debug.getregistry().romImport("system/commands")

if not ... then return commands.usage(arg[0], "<path>") end
local path = shell.resolve((...))
print(fs.isDir(path) and "directory" or fs.exists(path) and "file" or "No such path")
