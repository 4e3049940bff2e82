-- Starts the Grin that a datapack keeps in /rom/grin.
-- luacheck: globals shell
local STARTER = "/rom/grin/bin/grin-startup.lua"

if fs.exists("rom/grin/names.lua") then
    dofile("rom/grin/names.lua")
end

-- Only the engine in the ROM knows the packages beside it, so it takes the place of an emulator's own.
_G.grin = nil
shell.run(STARTER, "--no-startup")

-- Packages' startups keep the place that startup/00-grin.lua gives them: after the player's own startup file.
if fs.exists("startup/00-grin.lua") or settings.get("shell.allow_startup") == false then
    return
end
local own = shell.resolveProgram("/startup")
if not own then
    shell.run(STARTER)
    return
end

for _, name in ipairs({ "run", "execute" }) do
    local plain = shell[name]
    shell[name] = plain and function(...)
        if not own or tostring((...)):gsub("^/", "") ~= own then
            return plain(...)
        end
        own = nil
        local succeeded = plain(...)
        plain(STARTER)
        return succeeded
    end
end
