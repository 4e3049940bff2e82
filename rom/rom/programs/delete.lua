-- Deletes files and folders.
local commands = debug.getregistry().romImport("system/commands")

local function delete(path)
    if fs.isReadOnly(path) then
        printError("Cannot delete read-only file /" .. path)
    elseif fs.isDriveRoot(path) then
        printError("Cannot delete mount /" .. path)
        if fs.isDir(path) then print("To delete its contents run rm /" .. fs.combine(path, "*")) end
    else
        local ok, problem = pcall(fs.delete, path)
        if not ok then printError(problem) end
    end
end

if not ... then return commands.usage(arg[0], "<paths>") end
for _, pattern in ipairs { ... } do
    local matches = fs.find(shell.resolve(pattern))
    if #matches == 0 then printError(pattern .. ": No matching files") end
    for _, path in ipairs(matches) do delete(path) end
end
