-- A terminal that shows nothing, and keeps the end of what is written to it in a package's log file. A log never grows
-- past its limit, and a full disk does not trouble the service.
local disk = require("util.disk")

local serviceLog = {}

local MOST_BYTES = 4000
-- The terminal is wide, so that messages are not wrapped.
local WIDTH = 200
local HEIGHT = 19

---@class ServiceLog
---@field terminal table
---@field add fun(text: string)
---@field save fun() writes the file, if anything was added

---@param name string a package's
---@return string path
function serviceLog.pathOf(name)
    return "/" .. fs.combine(grin.getGrinDir(), "logs/" .. name:lower():gsub("/", "+") .. ".log")
end

---@param name string a package's
---@return ServiceLog
function serviceLog.open(name)
    local path = serviceLog.pathOf(name)
    local saved = disk.read(path) or ""
    local text = saved
    local terminal = window.create(term.native(), 1, 1, WIDTH, HEIGHT, false)
    local log = { terminal = terminal }

    function log.add(more)
        text = (text .. more):sub(-MOST_BYTES)
    end

    function log.save()
        if text ~= saved then
            saved = text
            pcall(disk.write, path, text)
        end
    end

    local function before(method, note)
        local original = terminal[method]
        terminal[method] = function(...)
            note(...)
            return original(...)
        end
    end
    local function addText(value)
        log.add(tostring(value))
    end
    before("write", addText)
    before("blit", addText)
    before("scroll", function()
        log.add("\n")
    end)
    before("setCursorPos", function(_, row)
        if row ~= select(2, terminal.getCursorPos()) then
            log.add("\n")
        end
    end)
    return log
end

return serviceLog
