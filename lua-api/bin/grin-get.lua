-- The `grin-get` program. It starts Grin if that has not happened in this boot.
shell.run("/" .. fs.getDir(shell.getRunningProgram()) .. "/grin-startup.lua", "--no-startup")
grin._load("layer.grin_get_command").run(shell, { ... })
