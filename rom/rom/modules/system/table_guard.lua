-- Stops a serialiser at a table that contains itself, or that appears twice.
local Guard = {}
Guard.__index = Guard

---@param allowRepeats? boolean
---@return table guard
function Guard.new(allowRepeats)
    return setmetatable({ states = {}, allowRepeats = allowRepeats }, Guard)
end

---@param value table
function Guard:enter(value)
    local state = self.states[value]
    if state then error("Cannot serialize table with " .. state .. " entries", 0) end
    self.states[value] = "recursive"
end

---@param value table
function Guard:leave(value)
    self.states[value] = not self.allowRepeats and "repeated" or nil
end

return Guard
