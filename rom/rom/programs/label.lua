-- Shows, sets or clears the label of this computer, or of a disk.
local commands = debug.getregistry().romImport("system/commands")

local args = { ... }
local action = table.remove(args, 1)
local text = action == "set" and table.remove(args) or nil
local drive = args[1]
if #args > 1 or not (action == "get" or action == "clear" or text) then
    return commands.usage(arg[0], "get", "get <drive>", "set <text>", "set <drive> <text>", "clear", "clear <drive>")
end

local owner, get, set = "Computer", os.getComputerLabel, os.setComputerLabel
if drive then
    if peripheral.getType(drive) ~= "drive" then return print("No disk drive named " .. drive) end
    if not disk.hasData(drive) then return print("No disk in " .. drive .. " drive") end
    owner = "Disk"
    get = function() return disk.getLabel(drive) end
    set = function(label) disk.setLabel(drive, label) end
end

if action == "get" then
    print(get() and owner .. ' label is "' .. get() .. '"' or "No " .. owner .. " label")
else
    set(text)
    print(get() and owner .. ' label set to "' .. get() .. '"' or owner .. " label cleared")
end
