-- Loads Grin's own modules from the files that the build makes in `grin/lib`. Each is loaded once, when it is first
-- used. They get a `require` of their own, so that they never meet a package's modules.
--
-- The file `boot` starts with this module's code and a NUL. Two lines give the build's stamp and the names of the
-- packs. Next are the phrases, between tabs, that the bytes 127 to 255, 1 to 8 and 11 to 31 stand for, and another NUL.
-- A phrase may use the bytes of earlier ones. Then come the modules that a boot needs, as two texts after the length of
-- the first and a space. The first has each module's name, a NUL, and its double-quoted strings, a line each. The
-- second has each module's code, with a tab in place of each such string. In both, a NUL ends a module's part.
--
-- A pack is the stamp, then more modules in the same form. Each of its texts is a DEFLATE stream that may refer back to
-- the earlier texts of its kind, so packs are opened in order. The modules are numbered in that order, from 1.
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
    local names, stringLists, codes, numbers = {}, {}, {}, {}
    local packsOpened, earlierStrings, earlierCode = 0, "", ""

    local stamp, packNames, phraseList, bootModules = boot:match("^(%x+)\n(.-)\n(%Z*)%z(.*)")
    -- A tab is looked up like a phrase, so that one pass over a module's code restores both.
    local nextString = raiseDamaged
    local phrases = setmetatable({ ["\n"] = "\n" }, {
        __index = function()
            return '"' .. nextString() .. '"'
        end,
    })
    local packs = {}
    for name in (packNames or raiseDamaged()):gmatch("%S+") do
        packs[#packs + 1] = name
    end

    local function expand(text)
        return (text:gsub("[^ -~]", phrases))
    end

    local byte = 127
    for phrase in phraseList:gmatch("[^\t]+") do
        phrases[string.char(byte)] = expand(phrase)
        byte = byte == 255 and 1 or byte == 8 and 11 or byte + 1
    end

    local function splitTexts(stored)
        local length, texts = stored:match("^(%d+) (.*)")
        return (texts or raiseDamaged()):sub(1, length), texts:sub(length + 1)
    end

    local function addModules(strings, code)
        local nextCode = code:gmatch("%Z+")
        for name, stringList in strings:gmatch("(%Z+)%z(%Z*)") do
            local number = #names + 1
            names[number], stringLists[number], codes[number] = expand(name), stringList, nextCode() or raiseDamaged()
            numbers[names[number]] = number
        end
        earlierStrings = (earlierStrings .. strings):sub(-DEFLATE_WINDOW)
        earlierCode = (earlierCode .. code):sub(-DEFLATE_WINDOW)
    end

    local function inflate(stream, history)
        local inflateRaw = grin and rawget(grin, "_inflatePack") or environment.require("format.inflate").raw
        local ok, text = pcall(inflateRaw, stream, 1, math.huge, history)
        -- The game stops whatever code is running when a program has had its time, which says nothing about the pack.
        if not ok and tostring(text):find("Too long without yielding") then
            error(text, 0)
        end
        return ok and text or raiseDamaged()
    end

    local function openNextPack()
        -- Inflating may yield, and another part of the task may open the pack meanwhile.
        local index, stringsBefore, codeBefore = packsOpened + 1, earlierStrings, earlierCode
        local strings, code = splitTexts(read(packs[index]):match("^" .. stamp .. "(.*)") or "")
        strings, code = inflate(strings, stringsBefore), inflate(code, codeBefore)
        if packsOpened < index then
            packsOpened = index
            addModules(strings, code)
        end
    end

    local function sourceAt(number)
        nextString = expand(stringLists[number]):gmatch("([^\n]*)\n")
        return expand(codes[number])
    end

    local function loadModule(_, number)
        -- The code that first uses an import does not expect to yield there.
        while not names[number] do
            withoutPausing(openNextPack)
        end
        local module = assert(load(sourceAt(number), "=" .. names[number], "t", environment))(modules)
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
        return number, sourceAt(number)
    end

    setmetatable(modules, { __index = loadModule })
    addModules(splitTexts(bootModules))
    return environment.require, sourceOf
end

return packReader
