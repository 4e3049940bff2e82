-- Edits a text file, with Lua highlighting and completion. Ctrl opens the menu.
local import = debug.getregistry().romImport
local paths, menu = import("system/paths"), import("system/editor/menu")

local INDENT = "    "

if not ... then return import("system/commands").usage(arg[0], "<path>") end
local path = shell.resolve((...))
if fs.isDir(path) then return print("Cannot edit a directory.") end
local extension = settings.get("edit.default_extension") or ""
if not fs.exists(path) and not fs.getName(path):find(".", 1, true) and extension ~= "" then
    path = path .. "." .. extension
end

local onDisk, problem = "", nil
if fs.exists(path) then onDisk, problem = paths.read(path) end
if not onDisk then return printError(problem) end

local readOnly = fs.isReadOnly(path)
local buffer = import("system/editor/buffer").new(onDisk)
local view = import("system/editor/view").new(buffer)
local status = readOnly and "File is read only" or "Press Esc or Ctrl, or click here, for a menu"
local suggestions, chosen, finished = {}, 1, false

local function suggest()
    local before, after = buffer:aroundCursor()
    local wanted = after == "" and not readOnly and settings.get("edit.autocomplete")
    suggestions, chosen = wanted and import("system/lua_names").completeLine(before, _ENV) or {}, 1
end

local function save()
    local text = buffer:text()
    local saved, reason = paths.write(path, text)
    if saved then
        onDisk, status = text, "Saved to " .. path
        return
    end
    status = "Not saved: " .. reason
    -- Opening the file emptied it, so write the old contents back. They are known to fit.
    if onDisk ~= "" then paths.write(path, onDisk) end
end

local function openMenu()
    local choice = menu.choose(readOnly and { "Exit" } or { "Save", "Exit" }, function(items)
        view:draw(items, "", false)
    end)
    if choice == "Save" then save() end
    finished = choice == "Exit"
end

local function screenful()
    return select(2, term.getSize()) - 1
end

local moves = {
    [keys.left] = function() buffer:stepLeft() end,
    [keys.right] = function()
        if suggestions[chosen] then buffer:insert(suggestions[chosen]) else buffer:stepRight() end
    end,
    [keys.up] = function() buffer:moveTo(buffer.x, buffer.y - 1) end,
    [keys.down] = function() buffer:moveTo(buffer.x, buffer.y + 1) end,
    [keys.pageUp] = function() buffer:moveTo(buffer.x, buffer.y - screenful()) end,
    [keys.pageDown] = function() buffer:moveTo(buffer.x, buffer.y + screenful()) end,
    [keys.home] = function() buffer:moveTo(1, buffer.y) end,
    [keys["end"]] = function() buffer:moveTo(math.huge, buffer.y) end,
}

local changes = {
    [keys.tab] = function() buffer:insert(suggestions[chosen] or INDENT) end,
    [keys.enter] = function() buffer:breakLine() end,
    [keys.numPadEnter] = function() buffer:breakLine() end,
    [keys.backspace] = function() buffer:backspace(INDENT) end,
    [keys.delete] = function() buffer:delete() end,
}

local function afterAction()
    suggest()
    view:follow()
end

local on = {}

function on.key(key)
    if menu.isToggle(key) then return openMenu() end
    if #suggestions > 0 and (key == keys.up or key == keys.down) then
        chosen = (chosen - (key == keys.up and 2 or 0)) % #suggestions + 1
        return
    end
    local action = moves[key] or not readOnly and changes[key]
    if not action then return end
    action()
    afterAction()
    -- Otherwise a line that ends in a name would trap the cursor among its suggestions.
    if moves[key] and key ~= keys.right and key ~= keys["end"] then suggestions = {} end
end

function on.char(text)
    if readOnly then return end
    buffer:insert(text)
    afterAction()
end

on.paste = on.char

function on.mouse_click(button, x, y)
    if button ~= 1 then return end
    if y > screenful() then return openMenu() end
    buffer:moveTo(view.left + x, view.top + y)
    suggestions = {}
    view:follow()
end

function on.mouse_scroll(direction)
    view:scroll(direction)
end

function on.term_resize()
    view:follow()
end

term.setTextColour(colors.white)
term.setBackgroundColour(colors.black)
while not finished do
    view:draw(status, suggestions[chosen] or "", true)
    local event
    repeat event = table.pack(os.pullEvent()) until on[event[1]]
    on[event[1]](table.unpack(event, 2, event.n))
end
term.setCursorBlink(false)
term.clear()
term.setCursorPos(1, 1)
