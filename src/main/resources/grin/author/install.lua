-- The end of an author's installer. Above it stand PROJECT, and Grin's own bootstrap as a function.
-- It may meet any later Grin, so what it takes from `grin._load` has to stay as it is.
-- luacheck: read globals PROJECT installGrin grin
local FOLDER = "grin/.installer"

if PROJECT.downloads and not http then
    error(PROJECT.title .. " has to be downloaded, and HTTP is off on this server."
        .. " Ask its author for an installer made with --embed.", 0)
end
installGrin()

local screen, util = grin._load("layer.screen"), grin._load("util")

local function carried(id)
    local package = PROJECT.carried[id]
    if package then
        grin._load("engine.contents").checkHash(grin._load("format.hash").sha256(package.archive), package.sha256)
        return grin._load("format.archive").read(package.archive, "the installer")
    end
end

-- The portable engine does the work on every computer, as it alone can take packages from here.
local ok, change, problem = pcall(function()
    util.write(FOLDER .. "/grin.json", PROJECT.manifest)
    util.write(FOLDER .. "/grin.lock", PROJECT.lock)
    local engine = grin._load("engine.api")
    engine.refreshPath(shell)
    return engine.sync(FOLDER, {
        carried = carried,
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

local programs = PROJECT.programs[1] and " Type: " .. table.concat(PROJECT.programs, ", ") or ""
screen.line(PROJECT.title .. " is installed." .. programs, colours.lime)
shell.run("/grin/bin/grin-startup.lua")
