-- Connects the computer to the host's console. Its name makes it the first autorun file, on any ROM. When the console
-- is a pair of pipes, it wraps `write`, `printError` and `read`, so that the host exchanges whole lines with programs.

local host = debug.getregistry().console
-- A second shell that has no parent runs the autorun files again.
if not host then return end
local native = term.native()

-- In the game a program draws in one of multishell's windows, and some programs call its methods. A real window would
-- hide scrolling and clearing from the host, so the native terminal is given a window's methods instead.
local function addWindowMethods()
    local visible = true
    local function nothing() end
    native.redraw, native.restoreCursor, native.reposition = nothing, nothing, nothing
    native.getLine = host.getLine
    function native.getPosition() return 1, 1 end
    function native.isVisible() return visible end
    function native.setVisible(value) visible = value end
end

-- The user's terminal can shrink, unlike a screen in the game. Scroll when it does, so that the prompt stays visible.
local function keepCursorInView(shellWindow)
    local reposition = shellWindow.reposition
    function shellWindow.reposition(left, top, width, height, ...)
        local x, y = shellWindow.getCursorPos()
        if height and y > height then
            shellWindow.scroll(y - height)
            shellWindow.setCursorPos(x, height)
        end
        return reposition(left, top, width, height, ...)
    end
end

if host.program or host.piped then
    addWindowMethods()
    local shellWindow = term.redirect(native)
    if shellWindow ~= native and shellWindow.setVisible then shellWindow.setVisible(false) end
    term.setTextColour(colours.white)
    term.clear()
    term.setCursorPos(1, 1)
elseif term.current().reposition then
    keepCursorInView(term.current())
end
host.begin()
if not host.piped then return end

local originalWrite, originalPrintError, originalRead = write, printError, read
local reportingError, reading = false, false

local function rethrow(ok, ...)
    if not ok then error(..., 0) end
    return ...
end

-- The game's ROM explains a failed program with write, not printError.
local explainsFailures = fs.exists("rom/modules/main/cc/internal/error_printer.lua")
local function explainingFailure()
    if not explainsFailures then return false end
    for level = 3, 10 do
        local caller = debug.getinfo(level, "S")
        if not caller then return false end
        if caller.source:find("/cc/internal/error_printer", 1, true) then return true end
    end
    return false
end

function _G.write(text)
    if reading or type(text) ~= "string" and type(text) ~= "number" then return originalWrite(text) end
    host.mute()
    local ok, result = pcall(originalWrite, text)
    host.printed(ok and tostring(text) or "", term.current() == native, reportingError or explainingFailure())
    return rethrow(ok, result)
end

---@diagnostic disable-next-line: duplicate-set-field -- it wraps the ROM's
function _G.printError(...)
    local before = reportingError
    reportingError = true
    local ok, problem = pcall(originalPrintError, ...)
    reportingError = before
    if not ok then error(problem, 0) end
end

-- The ROM's own `read` still does the work, with its drawing muted, so that it receives events that programs queue.
function _G.read(mask, ...)
    local editor = coroutine.create(originalRead)
    local function step(...)
        reading = true
        local ok, result = coroutine.resume(editor, ...)
        reading = false
        if not ok then host.unmute() end
        return rethrow(ok, result)
    end

    host.startRead()
    local line = step(mask, ...)
    while coroutine.status(editor) ~= "dead" do
        host.awaitLine()
        local event = table.pack(coroutine.yield())
        host.mute()
        if event[1] == "console_line" then
            step("paste", event[2])
            line = step("key", keys.enter, false)
        else
            line = step(table.unpack(event, 1, event.n))
        end
    end
    host.entered(mask and mask:sub(1, 1):rep(#line) or line)
    return line
end

-- No user can press a key for the next page, so paged output does not pause.
local pagedPrint, pagedTabulate, tabulate = textutils.pagedPrint, textutils.pagedTabulate, textutils.tabulate

function _G.textutils.pagedPrint(text, freeLines)
    if term.current() == native and (freeLines == nil or type(freeLines) == "number") then freeLines = math.huge end
    return pagedPrint(text, freeLines)
end

function _G.textutils.pagedTabulate(...)
    return (term.current() == native and tabulate or pagedTabulate)(...)
end
