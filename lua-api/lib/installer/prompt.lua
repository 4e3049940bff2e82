-- Asks the player whether an installer may run. Anything but a yes is a no.
local screen = require("layer.screen")

local prompt = {}

---@param text string shows the line, and must be safe to print
---@return boolean
function prompt.confirm(text)
    screen.line(text, colours.orange)
    write("An installer can do anything on the computer. Run it? [y/N] ")
    local answer = read():lower()
    return answer == "y" or answer == "yes"
end

return prompt
