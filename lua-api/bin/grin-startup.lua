-- Makes Grin ready: the `grin` API, the path, `require`, completion and the packages' startups. It may run any number
-- of times in a boot. With --no-startup it leaves out the startups.
local home = fs.getDir(fs.getDir(shell.getRunningProgram()))

if not (grin and grin._load) then
    local loaded = { home = home }
    local environment = setmetatable({}, { __index = _G })
    local load = load

    -- Grin's modules get a `require` of their own, so that they never meet a package's. The name "home" gives the
    -- folder that Grin runs from.
    function environment.require(name)
        if not loaded[name] then
            local path = home .. "/lib/" .. name .. ".lua"
            local file = fs.open(path, "rb") or error(path .. " is missing. Run Grin's installer again.", 0)
            local source = file.readAll()
            file.close()
            loaded[name] = assert(load(source, "@/" .. path, "t", environment))()
        end
        return loaded[name]
    end

    if not (grin and grin.engine == "java") then
        _G.grin = environment.require("engine.api")
    end
    grin._load = environment.require
    grin._load("layer.session").begin()
end

local session = grin._load("layer.session")
local packages = session.refresh(shell)
if ... ~= "--no-startup" then
    session.start(packages, shell)
end
