-- Installs Grin, and puts the mirror first among the computer's servers unless it is one of them already.
local installGrin, MIRROR = ...

installGrin()

local servers = settings.get("grin.servers") or ""
if type(servers) == "table" then
    servers = table.concat(servers, ",")
end
local isListed = false
for server in tostring(servers):gmatch("[^%s,]+") do
    isListed = isListed or server:gsub("/+$", "") == MIRROR
end
if not isListed then
    settings.set("grin.servers", servers == "" and MIRROR or MIRROR .. "," .. tostring(servers))
    if not settings.save(".settings") then
        error("The settings could not be saved. Make room, then type: set grin.servers " .. MIRROR, 0)
    end
end
print("Packages now come from " .. MIRROR .. ". A web browser shows the list there.")
