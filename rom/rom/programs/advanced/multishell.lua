-- Runs several programs at once, each in a tab with a window of its own, until the last has ended. The first is a
-- shell. The keyboard and the mouse belong to the tab in view, and every other event goes to all of them. Programs get
-- the table below as `multishell`.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

local KEYBOARD_EVENTS = { char = true, file_transfer = true, key = true, key_up = true, paste = true, terminate = true }
local MOUSE_EVENTS = { mouse_click = true, mouse_drag = true, mouse_scroll = true, mouse_up = true }

---@class Tab
---@field title string
---@field window table
---@field terminal table where its program has redirected `term`
---@field thread thread
---@field filter? string the event that it waits for
---@field wasUsed? boolean whether it has had input, so that the user has seen it

local screen = term.current()
local bar = import("system/tab_bar").create(screen)
---@type Tab[]
local tabs = {}
---@type Tab?, Tab?
local focused, running
local barHeight = 0

local function indexOf(wanted)
    for index, tab in ipairs(tabs) do
        if tab == wanted then return index end
    end
    return nil
end

local function drawBar()
    if barHeight == 0 then return end
    bar.draw(tabs, focused)
    ---@cast focused -nil
    focused.window.restoreCursor()
end

-- Fits the windows to the space under the bar, and scrolls those whose cursor would fall off the bottom.
local function fitWindows()
    local width, height = screen.getSize()
    height = math.max(height - barHeight, 1)
    for _, tab in ipairs(tabs) do
        local x, y = tab.window.getCursorPos()
        if y > height then
            tab.window.scroll(y - height)
            tab.window.setCursorPos(x, height)
        end
        tab.window.reposition(1, 1 + barHeight, width, height)
    end
end

-- The bar shows only while there is a choice of tabs.
local function updateBar()
    local height = #tabs > 1 and 1 or 0
    if height ~= barHeight then
        barHeight = height
        fitWindows()
        os.queueEvent("term_resize")
    end
    drawBar()
end

local function focus(tab)
    if focused and focused ~= tab then focused.window.setVisible(false) end
    focused = tab
    tab.window.setVisible(true)
    bar.reveal(indexOf(tab))
end

local function resume(tab, name, ...)
    if coroutine.status(tab.thread) ~= "suspended" then return end
    if tab.filter and tab.filter ~= name and name ~= "terminate" then return end
    local outerTab, outerTerminal = running, term.redirect(tab.terminal)
    running = tab
    local ok, result = coroutine.resume(tab.thread, name, ...)
    if not ok then printError(result) end
    tab.filter = type(result) == "string" and result or nil
    running, tab.terminal = outerTab, term.redirect(outerTerminal)
end

local function closeFinishedTabs()
    local count = #tabs
    for index = count, 1, -1 do
        if coroutine.status(tabs[index].thread) == "dead" then
            local closed = table.remove(tabs, index)
            if closed == focused and #tabs > 0 then focus(tabs[math.max(index - 1, 1)]) end
        end
    end
    if #tabs < count and #tabs > 0 then updateBar() end
end

local multishell = {}

---@return integer tab the one in view
function multishell.getFocus()
    return indexOf(focused) --[[@as integer]]
end

---@param index integer
---@return boolean exists
function multishell.setFocus(index)
    local tab = tabs[expect(1, index, "number")]
    if not tab then return false end
    focus(tab)
    drawBar()
    return true
end

---@param index integer
---@return string? title
function multishell.getTitle(index)
    local tab = tabs[expect(1, index, "number")]
    return tab and tab.title
end

---@param index integer
---@param title string
function multishell.setTitle(index, title)
    local tab = tabs[expect(1, index, "number")]
    expect(2, title, "string")
    if not tab then return end
    tab.title = title
    drawBar()
end

---@return integer tab the one whose program is asking
function multishell.getCurrent()
    return indexOf(running or focused) --[[@as integer]]
end

---@return integer count
function multishell.getCount()
    return #tabs
end

---Starts a file in a new tab, as `os.run` would, and runs it until it first waits.
---@param env table
---@param path string
---@return integer? tab nil if it has closed already
function multishell.launch(env, path, ...)
    expect(1, env, "table")
    expect(2, path, "string")
    local args, width, height = table.pack(...), screen.getSize()
    local tab = { title = fs.getName(path):gsub("%.lua$", "") }
    tab.window = window.create(screen, 1, 1 + barHeight, width, math.max(height - barHeight, 1), false)
    tab.terminal = tab.window
    tab.thread = coroutine.create(function()
        os.run(env, path, table.unpack(args, 1, args.n))
        if tab.wasUsed then return end
        term.setCursorBlink(false)
        print("Press any key to continue")
        os.pullEventRaw("key")
        -- The key may be followed by its character, which the next tab must not get.
        os.queueEvent("tab_closing")
        os.pullEventRaw("tab_closing")
    end)
    tabs[#tabs + 1] = tab
    if not focused then focus(tab) end
    updateBar()
    resume(tab)
    return indexOf(tab)
end

local function useBar(name, button, x)
    if name == "mouse_scroll" then bar.scroll(button) end
    local index = name == "mouse_click" and bar.click(x)
    if index then focus(tabs[index]) end
    drawBar()
end

local function dispatch(name, ...)
    ---@cast focused -nil
    if KEYBOARD_EVENTS[name] then
        -- The Enter that opened a tab is released in it, which is no sign of use.
        focused.wasUsed = focused.wasUsed or name ~= "key_up"
        return resume(focused, name, ...)
    end
    local button, x, y = ...
    if MOUSE_EVENTS[name] and type(y) == "number" then
        if barHeight > 0 and y == 1 then return useBar(name, button, x) end
        focused.wasUsed = true
        return resume(focused, name, button, x, y - barHeight)
    end
    if name == "term_resize" then
        fitWindows()
        drawBar()
    end
    for index = 1, #tabs do resume(tabs[index], name, ...) end
end

multishell.launch({ shell = shell, multishell = multishell }, "rom/programs/shell.lua")
while #tabs > 0 do
    dispatch(os.pullEventRaw())
    closeFinishedTabs()
end
