-- Runs at every boot on a server with Grin's datapack, and starts the Grin in /rom/grin. Packages' programs are ready
-- at once, and their startup scripts run after the player's own startup file, as they do without the datapack.
-- luacheck: globals shell
local GRIN_STARTUP = "/rom/grin/bin/grin-startup.lua"

if fs.exists("rom/grin/names.lua") then
    dofile("rom/grin/names.lua")
end

-- Only the engine in the ROM knows the ROM's packages, so it replaces any `grin` table that an emulator provides.
_G.grin = nil
shell.run(GRIN_STARTUP, "--no-startup")

-- Packages' startups are left to startup/00-grin.lua if the computer has it, and are skipped if startups are off.
if fs.exists("startup/00-grin.lua") or settings.get("shell.allow_startup") == false then
    return
end
local playerStartup = shell.resolveProgram("/startup")
if not playerStartup then
    shell.run(GRIN_STARTUP)
    return
end

-- Wrap the shell, so that packages' startups run once, straight after the player's startup file returns.
for _, name in ipairs({ "run", "execute" }) do
    local original = shell[name]
    shell[name] = original and function(...)
        if not playerStartup or tostring((...)):gsub("^/", "") ~= playerStartup then
            return original(...)
        end
        playerStartup = nil
        local succeeded = original(...)
        original(GRIN_STARTUP)
        return succeeded
    end
end
