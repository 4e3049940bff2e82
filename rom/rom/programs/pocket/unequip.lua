-- Moves the upgrade on the back of a pocket computer into the player's inventory.
if not pocket then return printError("Requires a Pocket Computer") end
local removed, problem = pocket.unequipBack()
if removed then print("Item unequipped") else printError(problem) end
