-- Moves and turns a turtle along a route. Where the way is blocked, it waits until it is free.
local import = debug.getregistry().romImport
if not turtle then return printError("Requires a Turtle") end
if not ... then return import("system/commands").usage(arg[0], "<direction> <distance>") end

local COMMANDS = {
    forward = "forward", forwards = "forward", fd = "forward", back = "back", bk = "back", up = "up",
    down = "down", dn = "down", left = "turnLeft", lt = "turnLeft", right = "turnRight", rt = "turnRight",
}

for _, step in ipairs(import("system/turtle_route").parse({ ... }, COMMANDS, "forward, back, up, down")) do
    for _ = 1, step.count do
        while not turtle[step.command]() do
            if turtle.getFuelLevel() == 0 then return print("Out of fuel") end
            sleep(0.5)
        end
    end
end
