-- Prints the number and label of this computer, or of a disk.
local drive = ...
if not drive then
    print("This is computer #" .. os.getComputerID())
    if os.getComputerLabel() then print('This computer is labelled "' .. os.getComputerLabel() .. '"') end
elseif not disk.hasData(drive) then
    print("No disk in drive " .. drive)
else
    print(disk.getID(drive) and "The disk is #" .. disk.getID(drive) or "The disk has no number")
    if disk.getLabel(drive) then print('The disk is labelled "' .. disk.getLabel(drive) .. '"') end
end
