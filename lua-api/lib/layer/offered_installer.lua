-- Asks whether to run the installer that a warning or a refusal has offered. Scripts run `grin-get install` too, and
-- must not hang on a question, so it takes no answer for a no.
local screen = require("layer.screen")

local offeredInstaller = {}

local SECONDS_TO_ANSWER = 15

---@param messages string[]
---@return string? line the `wget` or `pastebin` line that one of the messages ends with
function offeredInstaller.lineIn(messages)
    for _, message in ipairs(messages) do
        local lastLine = message:match("^.*\n(.*)") or message
        local line = lastLine:match("^%S+ has its own installer%. Try: %S+ (.+)")
            or lastLine:match("^%S+ also has its own installer: %S+ (.+)")
        if line then
            return line
        end
    end
end

---@return boolean whether the player pressed Y in time
function offeredInstaller.confirm()
    screen.line(("Run that installer instead? It can do anything on the computer. Press Y within %d s to run it.")
        :format(SECONDS_TO_ANSWER), colours.orange)
    local timer = os.startTimer(SECONDS_TO_ANSWER)
    while true do
        local event, value = os.pullEvent()
        if event == "char" or (event == "key" and value == keys.enter) or (event == "timer" and value == timer) then
            os.cancelTimer(timer)
            return value == "y" or value == "Y"
        end
    end
end

return offeredInstaller
