-- Clears the screen, restores the palette, or both.
local commands = debug.getregistry().romImport("system/commands")

local what = ... or "screen"
if what ~= "screen" and what ~= "palette" and what ~= "all" then
    return commands.usage(arg[0], "", "screen", "palette", "all")
end
if what ~= "palette" then
    term.clear()
    term.setCursorPos(1, 1)
end
if what ~= "screen" then
    for i = 0, 15 do term.setPaletteColour(2 ^ i, term.nativePaletteColour(2 ^ i)) end
end
