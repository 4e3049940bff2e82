-- The first code that a computer runs. It completes the standard globals, loads the APIs and the settings, and starts
-- the shell. Other globals are looked up when they are called, so a program may replace any of them.

-- The ROM's own modules load on first use, to keep booting quick. They are read with the original `fs.open` and
-- `load`, so a program that replaces those neither sees nor breaks this, and the registry keeps it all out of _G.
local import
do
    local open, compile, globals, modules = fs.open, load, _G, {}
    local debugLibrary, getRegistry = debug, debug.getregistry

    ---@param name string a path under /rom/modules, without ".lua"
    ---@return any module
    function import(name)
        local module = modules[name]
        if module == nil then
            local path = "/rom/modules/" .. name .. ".lua"
            local file = assert(open(path, "r"))
            local source = file.readAll()
            file.close()
            -- A module finds this function in the registry, which a sandbox may have hidden by now.
            local replacement = debugLibrary.getregistry
            rawset(debugLibrary, "getregistry", getRegistry)
            module = assert(compile(source, "@" .. path, "t", globals))()
            rawset(debugLibrary, "getregistry", replacement)
            modules[name] = module
        end
        return module
    end

    debug.getregistry().romImport = import
end

local expect = import("main/cc/expect").expect

bit = {
    band = bit32.band,
    blogic_rshift = bit32.rshift,
    blshift = bit32.lshift,
    bnot = bit32.bnot,
    bor = bit32.bor,
    brshift = bit32.arshift,
    bxor = bit32.bxor,
}

---@return string
function os.version()
    return "CraftOS 1.9"
end

---@param filter? string
---@return string event, any ...
function os.pullEventRaw(filter)
    return coroutine.yield(filter)
end

local function unlessTerminated(...)
    if ... == "terminate" then error("Terminated", 0) end
    return ...
end

---@param filter? string
---@return string event, any ...
function os.pullEvent(filter)
    return unlessTerminated(os.pullEventRaw(filter))
end

---@param seconds? number
function sleep(seconds)
    expect(1, seconds, "number", "nil")
    local timer = os.startTimer(seconds or 0)
    repeat
        local _, fired = os.pullEvent("timer")
    until fired == timer
end

---@param seconds? number
function os.sleep(seconds)
    sleep(seconds)
end

-- The host acts on a shutdown or reboot only at the next yield, so these functions never return to their caller.
for _, name in ipairs { "shutdown", "reboot" } do
    local request = os[name]
    os[name] = function(...)
        request(...)
        while true do coroutine.yield() end
    end
end

---Writes text at the cursor, wrapping between words.
---@param text string|number
---@return integer lineBreaks
function write(text)
    expect(1, text, "string", "number")
    local width, height = term.getSize()
    local x, y = term.getCursorPos()
    local breaks = 0

    local function breakLine()
        if y < height then
            term.setCursorPos(1, y + 1)
        else
            term.setCursorPos(1, height)
            term.scroll(1)
        end
        x, y = term.getCursorPos()
        breaks = breaks + 1
    end

    local function put(piece)
        term.write(piece)
        x, y = term.getCursorPos()
    end

    for gap, word, newline in tostring(text):gmatch("([ \t]*)([^ \t\n]*)(\n?)") do
        if gap ~= "" then put(gap) end
        if #word > width then
            repeat
                if x > width then breakLine() end
                local shown = math.max(width - x + 1, 1)
                put(word)
                word = word:sub(shown + 1)
            until word == ""
        elseif word ~= "" then
            if x + #word - 1 > width then breakLine() end
            put(word)
        end
        if newline ~= "" then breakLine() end
    end
    return breaks
end

---@param ... any
---@return integer lineBreaks
function print(...)
    local values, count, breaks = { ... }, select("#", ...), 0
    for i = 1, count do
        local text = tostring(values[i])
        breaks = breaks + write(i < count and text .. "\t" or text)
    end
    return breaks + write("\n")
end

---@param ... any
function printError(...)
    local previous = term.isColour() and term.getTextColour()
    if previous then term.setTextColour(colors.red) end
    print(...)
    if previous then term.setTextColour(previous) end
end

---Reads one line from the keyboard.
---@param mask? string its first character is shown in place of each one typed
---@param history? string[]
---@param complete? fun(text: string): string[]?
---@param default? string
---@return string
function read(mask, history, complete, default)
    expect(1, mask, "string", "nil")
    expect(2, history, "table", "nil")
    expect(3, complete, "function", "nil")
    expect(4, default, "string", "nil")
    return import("system/line_editor").read(mask, history, complete, default)
end

---@param path string
---@param mode? string
---@param env? table may also be given in place of the mode
---@return function? chunk, string? problem
function loadfile(path, mode, env)
    if type(mode) == "table" and env == nil then mode, env = nil, mode end
    expect(1, path, "string")
    expect(2, mode, "string", "nil")
    expect(3, env, "table", "nil")
    local file = fs.open(path, "r")
    if not file then return nil, "File not found" end
    local source = file.readAll()
    file.close()
    local chunk, problem = load(source, "@/" .. fs.combine(path), mode, env)
    return chunk, problem
end

---@param path string
---@return any ...
function dofile(path)
    expect(1, path, "string")
    local chunk, problem = loadfile(path, nil, _G)
    if not chunk then error(problem, 2) end
    return chunk()
end

---Runs a file in `env`, which falls back on the globals, and prints its error if it fails.
---@param env table
---@param path string
---@return boolean succeeded
---@diagnostic disable-next-line: duplicate-set-field -- Grin wraps it
function os.run(env, path, ...)
    expect(1, env, "table")
    expect(2, path, "string")
    local program = import("system/program")
    local chunk, problem = loadfile(path, nil, program.inheritGlobals(env))
    if not chunk then return program.report(false, problem) end
    return program.report(pcall(chunk, ...))
end

local loading = {}

---Runs a file and publishes the globals that it set, as a table named after it.
---@param path string
---@return boolean loaded false if the file is already being loaded
---@diagnostic disable-next-line: duplicate-set-field -- Grin wraps it
function os.loadAPI(path)
    expect(1, path, "string")
    local name = fs.getName(path)
    if name:sub(-4) == ".lua" then name = name:sub(1, -5) end
    if loading[name] then
        printError("API " .. name .. " is already being loaded")
        return false
    end

    loading[name] = true
    local env = setmetatable({}, { __index = _G })
    local chunk, problem = loadfile(path, nil, env)
    local ok = false
    if chunk then ok, problem = pcall(chunk) end
    loading[name] = nil
    if not ok then error("Failed to load API " .. name .. " due to " .. tostring(problem)) end

    local api = {}
    for key, value in pairs(env) do
        if key ~= "_ENV" then api[key] = value end
    end
    _G[name] = api
    return true
end

---@param name string
function os.unloadAPI(name)
    expect(1, name, "string")
    if name ~= "_G" and type(_G[name]) == "table" then _G[name] = nil end
end

local function loadAPIs(folder)
    for _, name in ipairs(fs.list(folder)) do
        local path = folder .. "/" .. name
        if name:sub(1, 1) ~= "." and not fs.isDir(path) then
            local ok, problem = pcall(os.loadAPI, path)
            if not ok then printError(problem) end
        end
    end
end

loadAPIs("rom/apis")
if turtle then loadAPIs("rom/apis/turtle") end
if http then loadAPIs("rom/apis/http") end
import("system/default_settings").apply(_CC_DEFAULT_SETTINGS or "")
if fs.exists(".settings") then settings.load(".settings") end

-- Tabs are for a person at the keyboard. When the host runs one program, or reads the output as text, it takes over the
-- screen, and there is only the one shell.
local host = debug.getregistry().console
local wantsWindow = term.isColour() and settings.get("bios.use_multishell")
local hasTabs = wantsWindow and not (host and (host.program or host.piped))

local function runShell()
    os.run({}, hasTabs and "rom/programs/advanced/multishell.lua" or "rom/programs/shell.lua")
    os.run({}, "rom/programs/shutdown.lua")
end

local tasks = { runShell, rednet.run }

-- Even without tabs the current terminal is a window, because programs rely on its extra functions. The window
-- must be resized before a program receives `term_resize`.
if wantsWindow and not hasTabs then
    local screen = term.current()
    local whole = window.create(screen, 1, 1, screen.getSize())
    term.redirect(whole)
    table.insert(tasks, 1, function()
        while true do
            if os.pullEventRaw("term_resize") == "term_resize" then whole.reposition(1, 1, screen.getSize()) end
        end
    end)
end

local ok, problem = pcall(parallel.waitForAny, table.unpack(tasks))

term.redirect(term.native())
if not ok then
    printError(problem)
    term.setCursorBlink(false)
    print("Press any key to continue")
    os.pullEventRaw("key")
end
os.shutdown()
