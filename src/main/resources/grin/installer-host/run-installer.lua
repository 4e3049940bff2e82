-- The program with which the Java core runs the line of one package on an emulated computer. Its argument is the
-- package's id. It fails with the installer's error, and the core reports the rest.
local id = ...

-- The host turned the startups off for this boot alone, and an installer that saves the settings must not keep that.
shell.run("/grin/bin/grin-startup.lua", "--no-startup")
for _, name in ipairs({ "shell.allow_startup", "shell.allow_disk_startup", "grin.startup" }) do
    settings.unset(name)
end
settings.load()

local function warn(text)
    printError(text)
end

local problem = grin._load("installer.runs").one(shell, grin._load("layer.package_list").find(id), warn)
if problem then
    error(problem, 0)
end
