-- Turns the computer off.
debug.getregistry().romImport("system/commands").announce("Goodbye")
sleep(1)
os.shutdown()
