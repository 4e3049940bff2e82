-- Runs a program on a monitor, or sets the monitor's text scale.
local args = { ... }
local scaling = args[1] == "scale" and table.remove(args, 1)
local name = args[1]
if #args < 2 then
    print("Usage:")
    print("  " .. arg[0] .. " <name> <program> <arguments>")
    print("  " .. arg[0] .. " scale <name> <scale>")
    return
end
if peripheral.getType(name) ~= "monitor" then return print("No monitor named " .. name) end

if scaling then
    if not tonumber(args[2]) then return print("Invalid scale: " .. args[2]) end
    return peripheral.call(name, "setTextScale", tonumber(args[2]))
end
if not shell.resolveProgram(args[2]) then return print("No such program: " .. args[2]) end

-- The program expects the events of a screen.
local function translateEvents()
    while true do
        local event, source, x, y = os.pullEventRaw()
        if source == name and event == "monitor_touch" then
            os.queueEvent("mouse_click", 1, x, y)
            os.queueEvent("mouse_up", 1, x, y)
        elseif source == name and event == "monitor_resize" then
            os.queueEvent("term_resize")
        end
    end
end

print("Running " .. args[2] .. " on monitor " .. name)
local screen = term.redirect(peripheral.wrap(name))
local ok, problem = pcall(parallel.waitForAny, function() shell.execute(table.unpack(args, 2)) end, translateEvents)
term.redirect(screen)
if not ok then printError(problem) end
