-- Reads the arguments of the programs `go` and `turn`: directions, each of which a number may follow.
local route = {}

---Returns the steps of a route. If a word is no direction, it says so and returns none, so the turtle stays put.
---@param words string[]
---@param commands table<string, string> the name of the turtle's function for each direction
---@param hint string the directions to suggest
---@return { command: string, count: number }[] steps
function route.parse(words, commands, hint)
    local steps, index = {}, 1
    while words[index] do
        local command, count = commands[words[index]:lower()], tonumber(words[index + 1])
        if not command then
            print("No such direction: " .. words[index])
            print("Try: " .. hint)
            return {}
        end
        steps[#steps + 1] = { command = command, count = count or 1 }
        index = index + (count and 2 or 1)
    end
    return steps
end

return route
