-- Tracks the tables that a serialiser has visited. It raises an error for a table that contains itself, and for one
-- that appears twice unless repeats are allowed.
local TableGuard = {}
TableGuard.__index = TableGuard

---@param allowRepeats? boolean
---@return table guard
function TableGuard.new(allowRepeats)
    return setmetatable({ states = {}, allowRepeats = allowRepeats }, TableGuard)
end

---@param value table
function TableGuard:enter(value)
    local state = self.states[value]
    if state then error("Cannot serialize table with " .. state .. " entries", 0) end
    self.states[value] = "recursive"
end

---@param value table
function TableGuard:leave(value)
    self.states[value] = not self.allowRepeats and "repeated" or nil
end

return TableGuard
