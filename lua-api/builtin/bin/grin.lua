-- The `grin` program: unpacks a release into a folder. It also takes the commands of `grin-get`.
if not (grin and grin._load) then
    shell.run("/grin/bin/grin-startup.lua", "--no-startup")
end
if grin._load("layer.grin_get_command").isMeant({ ... }) then
    return grin._load("layer.grin_get_command").run(shell, { ... })
end
grin._load("layer.grin_command").run(grin.get, shell, { ... })
