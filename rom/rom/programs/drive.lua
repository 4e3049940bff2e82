-- Says which drive holds a path, and how much room it has.
local path = shell.resolve(... or "")
if not fs.exists(path) then return print("No such path") end

local function readable(bytes)
    if type(bytes) ~= "number" then return bytes .. " space" end
    if bytes >= 1e6 then return math.floor(bytes / 1e5) / 10 .. "MB" end
    if bytes >= 1e3 then return math.floor(bytes / 1e2) / 10 .. "KB" end
    return bytes .. "B"
end

print(fs.getDrive(path) .. " (" .. readable(fs.getFreeSpace(path)) .. " remaining)")
