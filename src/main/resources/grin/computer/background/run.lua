-- The program of every computer of a scene but the first. It runs the computer's command line, if it has one, tells the
-- host when that fails, and then leaves the computer at a prompt.

local host = debug.getregistry().background

if host.line then
    local originalPrintError, lastError = printError, nil
    ---@diagnostic disable-next-line: duplicate-set-field -- it wraps the ROM's
    function _G.printError(...)
        lastError = ...
        return originalPrintError(...)
    end
    if not shell.run(host.line) then host.failed(tostring(lastError or "it gave no reason")) end
end
shell.run("/rom/programs/shell.lua")
os.shutdown()
