-- Shows the editor's menu in place of its status line, and returns the item that the user chooses.
local menu = {}

local function label(items, chosen)
    local parts = {}
    for i, item in ipairs(items) do parts[i] = i == chosen and "[" .. item .. "]" or " " .. item .. " " end
    return table.concat(parts)
end

local function itemAt(items, x)
    for _, item in ipairs(items) do
        x = x - #item - 2
        if x <= 0 then return item end
    end
end

---@param key integer
---@return boolean
function menu.isToggle(key)
    return key == keys.leftCtrl or key == keys.rightCtrl
end

---Waits for a choice by arrow keys and Enter, by an item's first letter, or by a click.
---@param items string[]
---@param draw fun(status: string)
---@return string? item nil if the menu was closed
function menu.choose(items, draw)
    local chosen = 1
    while true do
        draw(label(items, chosen))
        local event, value, x, y = os.pullEvent()
        if event == "key" then
            if menu.isToggle(value) then return nil end
            if value == keys.enter or value == keys.numPadEnter then return items[chosen] end
            chosen = (chosen - 1 + (value == keys.right and 1 or value == keys.left and -1 or 0)) % #items + 1
        elseif event == "char" then
            for _, item in ipairs(items) do
                if item:sub(1, 1):lower() == value:lower() then return item end
            end
        elseif event == "mouse_click" then
            return y == select(2, term.getSize()) and itemAt(items, x) or nil
        end
    end
end

return menu
