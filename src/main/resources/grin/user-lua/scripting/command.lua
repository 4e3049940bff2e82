-- The program that runs one command of an extension. Its first argument is the command's name, and the rest go to the
-- command. It fails if the command raises an error, returns false, or returns nil and a message.
local name = ...
for _, command in ipairs(require("extension").load().commands) do
    if command.name == name then
        local result, problem = command.run(select(2, ...))
        if result == false or (not result and problem) then
            error(problem or name .. " failed.", 0)
        end
        return
    end
end
error(("The extension did not register %s this time. It must do so whenever it is loaded."):format(name), 0)
