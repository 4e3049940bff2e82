-- Starts the Grin that a datapack keeps in /rom/grin.
if fs.exists("rom/grin/names.lua") then
    dofile("rom/grin/names.lua")
end

-- Only the engine in the ROM knows the packages beside it, so it takes the place of an emulator's own.
_G.grin = nil

-- A computer that has Grin on its disk runs the startups from there, after the player's own startup.lua.
local later = fs.exists("startup/00-grin.lua") or settings.get("shell.allow_startup") == false
shell.run("/rom/grin/bin/grin-startup.lua", later and "--no-startup" or nil)
