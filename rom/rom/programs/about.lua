-- Names the operating system and its host.
print(os.version() .. " on " .. _HOST)
