-- The `grin` program: unpacks a release into a folder.
if not (grin and grin._load) then
    shell.run("/grin/bin/grin-startup.lua", "--no-startup")
end
grin._load("layer.grin_command").run(grin.get, shell, { ... })
