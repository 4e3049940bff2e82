-- The `grin-get` program. It starts Grin if that has not happened in this boot. If the file that does so was deleted,
-- it uses the spare copy, so that `verify --repair` can still run.
local moduleLoader = require("module_loader")

local folder = fs.getDir(shell.getRunningProgram())
local starter = folder .. "/grin-startup.lua"
if not (fs.exists(starter) and shell.run("/" .. starter, "--no-startup") and grin and grin._load) then
    local spareFiles = moduleLoader.new(fs.getDir(folder))("spare_files")
    assert(load(spareFiles["grin/bin/grin-startup.lua"], "=grin-startup", "t", _ENV))("--no-startup")
end
grin._load("layer.grin_get_command").run(shell, { ... })
