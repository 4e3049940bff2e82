-- Makes Grin ready: the `grin` API, the path, `require`, completion and the packages' startups. It may run any number
-- of times in a boot. With --no-startup it leaves out the startups.
local home = fs.getDir(fs.getDir(shell.getRunningProgram()))

if not (grin and grin._load) then
    local loaded = { home = home }
    local environment = setmetatable({}, { __index = _G })
    -- Grin wraps the global `load` later, and its own modules must not pass through that.
    local load = load
    local unpackedSources = {}

    local function read(name)
        local file = fs.open(home .. "/lib/" .. name, "rb")
        if file then
            local contents = file.readAll()
            file.close()
            return contents
        end
    end

    -- To save disk, the modules that a boot does not need are deflated, a folder's worth to a pack.
    local function openPack(folder)
        local pack = read(folder .. ".pack")
        if not pack then
            error("Grin is damaged. Run its installer again.", 0)
        end
        for name, source in environment.require("format.inflate").raw(pack, 1, math.huge):gmatch("(%Z+)%z(%Z+)") do
            unpackedSources[name] = source
        end
    end

    local function sourceOf(name)
        -- The build lists the modules that have a file, so one that another version left behind is never read.
        local hasOwnFile = (" @PLAIN_MODULES@ "):find(" " .. name .. " ", 1, true)
        local source = hasOwnFile and read(name .. ".lua")
        if not source and not unpackedSources[name] then
            openPack(name:match("[^.]*"))
        end
        return source or unpackedSources[name]
    end

    -- Grin's modules get a `require` of their own, so that they never meet a package's. The name "home" gives the
    -- folder that Grin runs from.
    function environment.require(name)
        if not loaded[name] then
            local source = sourceOf(name)
            -- Opening a pack may yield, and another part of the task may have loaded the module meanwhile.
            loaded[name] = loaded[name] or assert(load(source, "=" .. name, "t", environment))()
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
    grin._load("layer.startups").run(packages, shell)
end
