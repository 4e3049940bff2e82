---@meta
-- Tells the Lua language server about what a computer adds to `os` and `_G`. It lists only what this project uses and
-- `rom/bios.lua` does not define. It is never run, and is not part of the build.

---Puts an event at the end of this computer's queue.
---@param name string
---@param ... any
function os.queueEvent(name, ...) end

---@param seconds number
---@return integer timer the number that its "timer" event will carry
function os.startTimer(seconds) end

---@param timer number
function os.cancelTimer(timer) end

---@param clock "ingame"|"utc"|"local"|nil
---@return integer milliseconds
function os.epoch(clock) end

---@param clock "ingame"|"utc"|"local"|nil
---@return integer
function os.day(clock) end

---@return integer
function os.getComputerID() end

---@return string?
function os.getComputerLabel() end

---@param label string? nil takes the label off
function os.setComputerLabel(label) end

function os.shutdown() end

function os.reboot() end

-- The APIs that some code reaches through `_G`, because it changes them or has a variable of the same name.
---@type table
_G.term = {}
---@type table
_G.textutils = {}
---@type table
_G.turtle = {}
