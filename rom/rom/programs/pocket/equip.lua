-- Puts an upgrade from the player's inventory on the back of a pocket computer.
if not pocket then return printError("Requires a Pocket Computer") end
local equipped, problem = pocket.equipBack()
if equipped then print("Item equipped") else printError(problem) end
