-- Prints one tip, chosen at random from the files of the setting motd.path.
local tips = {}
for path in settings.get("motd.path"):gmatch("[^:]+") do
    local file = fs.open(path, "r")
    if file then
        for line in file.readAll():gmatch("[^\r\n]+") do tips[#tips + 1] = line end
        file.close()
    end
end
if #tips > 0 then print(tips[math.random(#tips)]) end
