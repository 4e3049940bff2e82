-- Makes Grin ready: the `grin` API, the path, `require`, completion, and the packages' services and startups. It may
-- run any number of times in a boot. With --no-startup it starts none of the packages' code.
local journal = require("journal")
local moduleLoader = require("module_loader")

-- A player's own startup may run this before the boot file, or in its place. An interrupted change may be to Grin's own
-- files, so it is finished before any of them is read.
if not grin then
    journal.recover("grin/.change")
end

local home = fs.getDir(fs.getDir(shell.getRunningProgram()))

local isFirstRun = not (grin and grin._load)
if isFirstRun then
    local loadModule, sourceOf = moduleLoader.new(home)
    if not (grin and grin.engine == "java") then
        _G.grin = loadModule("engine.api")
    end
    grin._load, grin._sourceOf = loadModule, sourceOf
    grin._load("layer.session").begin()
    grin._load("layer.programs").multishell = multishell
end

local session = grin._load("layer.session")
local packages = session.refresh(shell)
if ... ~= "--no-startup" then
    session.updateServices()
    -- What is remembered for one boot, such as GitHub's request limit, is kept under this number.
    grin._starts = (grin._starts or 0) + 1
    grin._load("layer.startups").run(packages, shell)
end
if isFirstRun then
    grin._load("layer.require_hook").addToCallers()
end
