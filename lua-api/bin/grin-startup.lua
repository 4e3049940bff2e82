-- Makes Grin ready: the `grin` API, the path, `require`, completion and the packages' startups. It may run any number
-- of times in a boot. With --no-startup it leaves out the startups.
local moduleLoader = require("module_loader")

local home = fs.getDir(fs.getDir(shell.getRunningProgram()))

if not (grin and grin._load) then
    local loadModule = moduleLoader.new(home)
    if not (grin and grin.engine == "java") then
        _G.grin = loadModule("engine.api")
    end
    grin._load = loadModule
    grin._load("layer.session").begin()
end

local session = grin._load("layer.session")
local packages = session.refresh(shell)
if ... ~= "--no-startup" then
    grin._load("layer.startups").run(packages, shell)
end
