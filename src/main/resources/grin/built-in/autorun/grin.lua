-- On a computer with the Java core, Grin is ready before the player's own startup files run.
shell.run("/grin/bin/grin-startup.lua")
