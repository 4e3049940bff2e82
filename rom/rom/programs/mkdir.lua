-- Makes folders.
local commands = debug.getregistry().romImport("system/commands")

if not ... then return commands.usage(arg[0], "<paths>") end
for _, name in ipairs { ... } do
    local path = shell.resolve(name)
    if fs.exists(path) and not fs.isDir(path) then
        printError(name .. ": Destination exists")
    elseif fs.isReadOnly(path) then
        printError(name .. ": Access denied")
    else
        fs.makeDir(path)
    end
end
