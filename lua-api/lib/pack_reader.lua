-- Loads Grin's own modules from the files that the build makes in `grin/lib`. Each is loaded once, when it is first
-- used. They get a `require` of their own, so that they never meet a package's modules.
--
-- The file `boot` starts with this module's code and a NUL. Two lines give the build's stamp and the names of the
-- packs. Next are the phrases, between tabs, that the bytes 127 to 255, 1 to 8 and 11 to 31 stand for, and another NUL.
-- A phrase may use the bytes of earlier ones. Then come the name and the source of each module that a boot needs, each
-- ended by a NUL. A pack is the stamp, then more modules as a DEFLATE stream that may refer back to the modules before
-- it, so packs are opened in order. The modules are numbered in that order, from 1.
--
-- The build rewrites `local lists = require("util.lists")` at the top of a module so that it loads nothing until
-- `lists` is used. A module must therefore not count on being loaded for what its loading does. The build also shortens
-- the names of modules' exports and of private fields: see docs/development/portable-engine.md.
local packReader = {}

local DEFLATE_WINDOW = 32768

-- Runs work that would pause now and then, to its end.
local function withoutPausing(work)
    local thread = coroutine.create(work)
    repeat
        local ok, problem = coroutine.resume(thread)
        if not ok then
            error(problem, 0)
        end
    until coroutine.status(thread) == "dead"
end

---@param home string the folder that Grin runs from
---@param boot string what follows this module's code in the file `boot`
---@param read fun(name: string): string gives a file of `grin/lib`
---@param raiseDamaged fun(): any
---@return fun(name: string): any require gives a module, or for the name "home", that folder
---@return fun(name: string): number, string sourceOf gives a module's number and its code
function packReader.new(home, boot, read, raiseDamaged)
    -- Grin wraps the global `load` later, and its own modules must not pass through that.
    local load = load
    local environment = setmetatable({}, { __index = _G })
    local modules = {}
    local names, sources, numbers = {}, {}, {}
    local packsOpened, history = 0, ""

    local stamp, packNames, phraseList, bootModules = boot:match("^(%x+)\n(.-)\n(%Z*)%z(.*)")
    local packs, phrases = {}, {}
    for name in (packNames or raiseDamaged()):gmatch("%S+") do
        packs[#packs + 1] = name
    end

    local function expand(text)
        return (text:gsub("[^ -~]", phrases))
    end

    local code = 127
    for phrase in phraseList:gmatch("[^\t]+") do
        phrases[string.char(code)] = expand(phrase)
        code = code == 255 and 1 or code == 8 and 11 or code + 1
    end

    local function addModules(text)
        for name, source in text:gmatch("(%Z+)%z(%Z+)") do
            local number = #names + 1
            names[number], sources[number] = expand(name), source
            numbers[names[number]] = number
        end
        history = (history .. text):sub(-DEFLATE_WINDOW)
    end

    local function openNextPack()
        local index = packsOpened + 1
        local pack = read(packs[index])
        local inflate = grin and rawget(grin, "_inflatePack") or environment.require("format.inflate").raw
        local ok, text = pcall(inflate, pack, #stamp + 1, math.huge, history)
        -- The game stops whatever code is running when a program has had its time, which says nothing about the pack.
        if not ok and tostring(text):find("Too long without yielding") then
            error(text, 0)
        elseif not ok or pack:sub(1, #stamp) ~= stamp then
            raiseDamaged()
        end
        -- Inflating may yield, and another part of the task may have opened the pack meanwhile.
        if packsOpened < index then
            packsOpened = index
            addModules(text)
        end
    end

    local function loadModule(_, number)
        -- The code that first uses an import does not expect to yield there.
        while not names[number] do
            withoutPausing(openNextPack)
        end
        local module = assert(load(expand(sources[number]), "=" .. names[number], "t", environment))(modules)
        modules[number] = rawget(modules, number) or module or true
        return modules[number]
    end

    local function numberOf(name)
        while not numbers[name] do
            if packsOpened == #packs then
                error("Grin has no module " .. tostring(name), 3)
            end
            openNextPack()
        end
        return numbers[name]
    end

    function environment.require(name)
        return name == "home" and home or modules[numberOf(name)]
    end

    local function sourceOf(name)
        local number = numberOf(name)
        return number, expand(sources[number])
    end

    setmetatable(modules, { __index = loadModule })
    addModules(bootModules)
    return environment.require, sourceOf
end

return packReader
