-- Holds the editor's text and cursor, and performs edits on them without drawing anything. The cursor is before column
-- `x` of line `y`.

---@class Buffer
---@field lines string[]
---@field x integer
---@field y integer
local Buffer = {}
Buffer.__index = Buffer

---@param text string
---@return Buffer
function Buffer.new(text)
    local lines = {}
    for line in (text:gsub("\r?\n$", "") .. "\n"):gmatch("(.-)\r?\n") do lines[#lines + 1] = line end
    return setmetatable({ lines = lines, x = 1, y = 1 }, Buffer)
end

---@return string text with a line end after every line
function Buffer:text()
    return table.concat(self.lines, "\n") .. "\n"
end

---@return string before, string after the parts of the cursor's line
function Buffer:aroundCursor()
    local line = self.lines[self.y]
    return line:sub(1, self.x - 1), line:sub(self.x)
end

---Moves the cursor to a position, or to the nearest one that is inside the text.
---@param x number
---@param y number
function Buffer:moveTo(x, y)
    self.y = math.max(1, math.min(y, #self.lines))
    self.x = math.max(1, math.min(x, #self.lines[self.y] + 1))
end

---@return boolean moved
function Buffer:stepLeft()
    if self.x == 1 and self.y == 1 then return false end
    if self.x > 1 then self.x = self.x - 1 else self:moveTo(math.huge, self.y - 1) end
    return true
end

function Buffer:stepRight()
    if self.x <= #self.lines[self.y] then
        self.x = self.x + 1
    elseif self.y < #self.lines then
        self:moveTo(1, self.y + 1)
    end
end

---@param text string without line ends
function Buffer:insert(text)
    local before, after = self:aroundCursor()
    self.lines[self.y], self.x = before .. text .. after, self.x + #text
end

---Splits the line at the cursor, and gives the new line the same indentation.
function Buffer:breakLine()
    local before, after = self:aroundCursor()
    local indent = before:match("^ *")
    self.lines[self.y] = before
    table.insert(self.lines, self.y + 1, indent .. after)
    self:moveTo(#indent + 1, self.y + 1)
end

---Removes the character after the cursor, or joins the next line on.
function Buffer:delete()
    local before, after = self:aroundCursor()
    if after ~= "" then
        self.lines[self.y] = before .. after:sub(2)
    elseif self.y < #self.lines then
        self.lines[self.y] = before .. table.remove(self.lines, self.y + 1)
    end
end

---Removes the character before the cursor, or one level of indentation.
---@param indent string
function Buffer:backspace(indent)
    local before = self:aroundCursor()
    for _ = 1, #before >= #indent and not before:find("[^ ]") and #indent or 1 do
        if self:stepLeft() then self:delete() end
    end
end

return Buffer
