-- Draws multishell's row of titles on the top line of a screen, and finds the tab that a click there means. When the
-- titles do not fit, an arrow at either end leads to the others.
local tabBar = {}

---@class TabBar
---@field draw fun(tabs: { title: string }[], focused: table)
---@field scroll fun(step: integer) moves the row by whole tabs
---@field reveal fun(index: integer) scrolls, at the next drawing, until this tab shows
---@field click fun(x: integer): integer? returns the tab there; on an arrow, scrolls instead

---@param screen table
---@return TabBar
function tabBar.create(screen)
    local bar, first, wanted = {}, 1, nil
    -- For each column, the index of a tab, or "<" or ">".
    local targets = {}

    local function widthOf(tabs, from, to)
        local width = from > 1 and 1 or 0
        for index = from, to do width = width + #tabs[index].title + 2 end
        return width
    end

    function bar.draw(tabs, focused)
        local width = screen.getSize()
        first = math.max(1, math.min(first, wanted or #tabs, #tabs))
        while wanted and first < wanted and widthOf(tabs, first, math.min(wanted, #tabs)) >= width do
            first = first + 1
        end
        while first > 1 and widthOf(tabs, first - 1, #tabs) <= width do first = first - 1 end
        wanted, targets = nil, {}

        local function put(x, text, foreground, background, target)
            screen.setCursorPos(x, 1)
            screen.blit(text, foreground:rep(#text), background:rep(#text))
            for column = x, math.min(x + #text - 1, width) do targets[column] = target end
            return x + #text
        end

        put(1, (" "):rep(width), "f", "7")
        local x = first > 1 and put(1, "<", "0", "7", "<") or 1
        for index = first, #tabs do
            local isFocused = tabs[index] == focused
            x = put(x, " " .. tabs[index].title .. " ", isFocused and "4" or "f", isFocused and "f" or "7", index)
        end
        if x > width + 1 then put(width, ">", "0", "7", ">") end
    end

    function bar.scroll(step)
        first = first + step
    end

    function bar.reveal(index)
        wanted = index
    end

    function bar.click(x)
        local target = targets[x]
        if type(target) == "number" then return target end
        if target then bar.scroll(target == "<" and -1 or 1) end
        return nil
    end

    return bar
end

return tabBar
