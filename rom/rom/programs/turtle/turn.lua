-- Turns a turtle on the spot.
local import = debug.getregistry().romImport
if not turtle then return printError("Requires a Turtle") end
if not ... then return import("system/commands").usage(arg[0], "<direction> <turns>") end

local COMMANDS = { left = "turnLeft", lt = "turnLeft", right = "turnRight", rt = "turnRight" }

for _, step in ipairs(import("system/turtle_route").parse({ ... }, COMMANDS, "left, right")) do
    for _ = 1, step.count do turtle[step.command]() end
end
