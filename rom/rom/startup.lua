-- The first shell runs this file at boot. It sets up the shell's path, aliases and completion, and then runs the
-- computer's startup files.
local import = debug.getregistry().romImport

local colour = term.isColour()
shell.setPath(".:/rom/programs:/rom/programs/http" .. (colour and ":/rom/programs/advanced" or "")
    .. (turtle and ":/rom/programs/turtle"
        or ":/rom/programs/rednet:/rom/programs/fun" .. (colour and ":/rom/programs/fun/advanced" or ""))
    .. (pocket and ":/rom/programs/pocket" or ""))
help.setPath("/rom/help")

for alias, program in pairs {
    ls = "list", dir = "list", cp = "copy", mv = "move", rm = "delete", clr = "clear", rs = "redstone", sh = "shell",
} do
    shell.setAlias(alias, program)
end

if colour then
    shell.setAlias("background", "bg")
    shell.setAlias("foreground", "fg")
end

for _, program in ipairs {
    "advanced/bg", "advanced/fg",
    "alias", "cd", "clear", "copy", "delete", "drive", "edit", "eject", "gps", "help", "http/pastebin", "http/wget",
    "id", "label", "list", "mkdir", "monitor", "move", "redstone", "rename", "set", "shell", "type",
    "turtle/equip", "turtle/go", "turtle/turn", "turtle/unequip",
} do
    shell.setCompletionFunction("rom/programs/" .. program .. ".lua", function(...)
        return import("system/completions")[program](...)
    end)
end

local function addFilesIn(folder, list, withHidden)
    if not fs.isDir(folder) then return list end
    for _, name in ipairs(fs.list(folder)) do
        local path = "/" .. fs.combine(folder, name)
        if (withHidden or name:sub(1, 1) ~= ".") and not fs.isDir(path) then list[#list + 1] = path end
    end
    return list
end

local function startupFiles(drive)
    local base = "/" .. fs.combine(drive, "startup")
    return addFilesIn(base, { (shell.resolveProgram(base)) }, true)
end

local function chooseStartupFiles()
    if settings.get("shell.allow_disk_startup") then
        for _, name in ipairs(peripheral.getNames()) do
            local files = disk.hasData(name) and startupFiles(disk.getMountPath(name))
            if files and #files > 0 then return files end
        end
    end
    return settings.get("shell.allow_startup") and startupFiles("") or {}
end

for _, path in ipairs(addFilesIn("rom/autorun", {}, false)) do shell.execute(path) end
if settings.get("motd.enable") then shell.run("motd") end
for _, path in ipairs(chooseStartupFiles()) do shell.execute(path) end
