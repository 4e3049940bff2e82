-- Prints the time and day of the world.
print("The time is " .. textutils.formatTime(os.time()) .. " on Day " .. os.day())
