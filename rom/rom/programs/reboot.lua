-- Restarts the computer.
debug.getregistry().romImport("system/commands").announce("Goodbye")
sleep(1)
os.reboot()
