-- Implements the global `read`. It lets the user edit one line, with history and completion, and scrolls the line
-- sideways when it is too long.
local editor = {}

local Line = {}
Line.__index = Line

function Line:suggestion()
    return self.suggestions and self.suggestions[self.chosen]
end

---Redraws the line on the cursor's current row, so that it stays in place if the screen has scrolled.
function Line:draw()
    local width = term.getSize()
    local _, y = term.getCursorPos()
    self.scroll = math.min(math.max(self.scroll, self.left + self.cursor - width), self.cursor)

    local shown = self.text:sub(self.scroll + 1)
    if self.mask then shown = self.mask:rep(#shown) end
    local hint = self:suggestion() or ""
    if self.mask then hint = self.mask:rep(#hint) end

    if self.drawn > #shown + #hint then
        term.setCursorPos(self.left, y)
        term.write((" "):rep(self.drawn))
    end
    self.drawn = #shown + #hint
    term.setCursorPos(self.left, y)
    term.write(shown)
    if hint ~= "" then
        local text, background = term.getTextColour(), term.getBackgroundColour()
        term.setTextColour(colors.white)
        term.setBackgroundColour(colors.gray)
        term.write(hint)
        term.setTextColour(text)
        term.setBackgroundColour(background)
    end
    term.setCursorPos(self.left + self.cursor - self.scroll, y)
end

function Line:change(text, cursor)
    self.text, self.cursor, self.chosen = text, cursor, 1
    local suggestions = self.complete and cursor == #text and self.complete(text)
    self.suggestions = suggestions and #suggestions > 0 and suggestions or nil
    self:draw()
end

function Line:insert(piece)
    self:change(self.text:sub(1, self.cursor) .. piece .. self.text:sub(self.cursor + 1), self.cursor + #piece)
end

function Line:moveTo(cursor)
    if cursor >= 0 and cursor <= #self.text and cursor ~= self.cursor then self:change(self.text, cursor) end
end

function Line:accept()
    if self:suggestion() then self:insert(self:suggestion()) end
end

---Steps through the suggestions if there are any, and otherwise through the history.
function Line:browse(step)
    local history = self.history
    if self.suggestions then
        self.chosen = (self.chosen + step - 1) % #self.suggestions + 1
    elseif history then
        local index = math.max((self.recalled or #history + 1) + step, 1)
        self.recalled = index <= #history and index or nil
        self.text = self.recalled and history[index] or ""
        self.cursor, self.scroll = #self.text, 0
    end
    self:draw()
end

function Line:finish()
    if self.suggestions then
        self.suggestions = nil
        self:draw()
    end
    local _, y = term.getCursorPos()
    term.setCursorBlink(false)
    term.setCursorPos(term.getSize() + 1, y)
    print()
    return self.text
end

local onKey = {
    [keys.left] = function(line) line:moveTo(line.cursor - 1) end,
    [keys.right] = function(line)
        if line.cursor < #line.text then line:moveTo(line.cursor + 1) else line:accept() end
    end,
    [keys.home] = function(line) line:moveTo(0) end,
    [keys["end"]] = function(line) line:moveTo(#line.text) end,
    [keys.up] = function(line) line:browse(-1) end,
    [keys.down] = function(line) line:browse(1) end,
    [keys.tab] = Line.accept,
    [keys.backspace] = function(line)
        if line.cursor == 0 then return end
        line.scroll = math.max(line.scroll - 1, 0)
        line:change(line.text:sub(1, line.cursor - 1) .. line.text:sub(line.cursor + 1), line.cursor - 1)
    end,
    [keys.delete] = function(line)
        if line.cursor == #line.text then return end
        line:change(line.text:sub(1, line.cursor) .. line.text:sub(line.cursor + 2), line.cursor)
    end,
}

---@param mask? string
---@param history? string[]
---@param complete? fun(text: string): string[]?
---@param default? string
---@return string
function editor.read(mask, history, complete, default)
    term.setCursorBlink(true)
    local line = setmetatable({
        mask = mask and mask:sub(1, 1), history = history, complete = complete,
        left = term.getCursorPos(), scroll = 0, drawn = 0,
    }, Line)
    line:change(default or "", #(default or ""))

    while true do
        local event, value, x, y = os.pullEvent()
        if event == "char" or event == "paste" then
            line:insert(value)
        elseif event == "key" then
            if value == keys.enter or value == keys.numPadEnter then return line:finish() end
            if onKey[value] then onKey[value](line) end
        elseif event == "mouse_click" or event == "mouse_drag" and value == 1 then
            if y == select(2, term.getCursorPos()) and x >= line.left and x <= term.getSize() then
                line:moveTo(math.min(line.scroll + x - line.left, #line.text))
            end
        elseif event == "term_resize" then
            line:draw()
        end
    end
end

return editor
