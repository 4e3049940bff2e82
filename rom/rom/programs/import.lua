-- Waits for files to be dropped on the computer, and saves them.
print("Drop files to transfer them to this computer")
local _, files = os.pullEvent("file_transfer")
debug.getregistry().romImport("system/transfer").save(shell, files)
