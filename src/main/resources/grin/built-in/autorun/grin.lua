-- Runs at boot on an emulated computer with the Java core, so that Grin is ready before the player's startup files run.
shell.run("/grin/bin/grin-startup.lua")
