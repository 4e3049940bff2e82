-- Collects the notes and warnings of one job for its result, and passes each to the caller as it comes. The same text
-- is said only once. Each is made one line, since it may quote what a package's author wrote.
local messageLog = {}

---@alias Note fun(text: string, isWarning: boolean?)

---@class MessageLog
---@field notes string[]
---@field warnings string[]
---@field note Note

---@param onMessage fun(text: string, isWarning: boolean)?
---@return MessageLog
function messageLog.new(onMessage)
    local log = { notes = {}, warnings = {} }
    local said = {}
    function log.note(text, isWarning)
        text = text:gsub("[\t\r\n]+", " ")
        if said[text] then
            return
        end
        said[text] = true
        table.insert(isWarning and log.warnings or log.notes, text)
        if onMessage then
            onMessage(text, isWarning or false)
        end
    end
    return log
end

return messageLog
