-- The main part of the script that `grin installer` writes. It installs Grin, then the author's project at its locked
-- versions. Above it in the script are the table PROJECT and the function installGrin.
--
-- Players keep old installers, and those run against newer Grins. So the private modules that this file loads with
-- `grin._load` are a contract with every released installer. Never remove or rename a module, function or option that a
-- released version of this file uses, and never change what it means.
-- luacheck: read globals PROJECT installGrin grin
local FOLDER = "grin/.installer"

if PROJECT.downloads and not http then
    error(PROJECT.title .. " has to be downloaded, and HTTP is off on this server."
        .. " Ask its author for an installer made with --embed.", 0)
end
installGrin()

local screen, util = grin._load("layer.screen"), grin._load("util")

-- Returns the files of a package that is embedded in this script, after checking their hash, or nil if it is not.
local function embeddedPackage(id)
    local package = PROJECT.carried[id]
    if package then
        grin._load("engine.contents").checkHash(grin._load("format.hash").sha256(package.archive), package.sha256)
        return grin._load("format.archive").read(package.archive, "the installer")
    end
end

-- This uses the portable engine even where there is a Java core, because only it can install embedded packages.
-- The option `carried` supplies them; released installers use that name, so it stays.
local ok, change, problem = pcall(function()
    util.write(FOLDER .. "/grin.json", PROJECT.manifest)
    util.write(FOLDER .. "/grin.lock", PROJECT.lock)
    local engine = grin._load("engine.api")
    engine.refreshPath(shell)
    return engine.sync(FOLDER, {
        carried = embeddedPackage,
        onProgress = screen.progress,
        onMessage = function(text, isWarning)
            screen.line(text, isWarning and colours.orange or colours.lightGrey)
        end,
    })
end)
screen.progress()
fs.delete(FOLDER)
if not (ok and change) then
    error(problem or change, 0)
end

local programs = #PROJECT.programs > 0 and " Type: " .. table.concat(PROJECT.programs, ", ") or ""
screen.line(PROJECT.title .. " is installed." .. programs, colours.lime)
shell.run("/grin/bin/grin-startup.lua")
