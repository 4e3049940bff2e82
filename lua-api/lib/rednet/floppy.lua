-- The script for a floppy. It fetches Grin's installer from a server, runs it, and makes that server the computer's
-- source of packages. It runs where there is no Grin, so it may use only modules that need none.
local client = require("rednet.client")
local errors = require("errors")
local task = require("task")

local floppy = {}

local function rememberServer(server)
    local servers = settings.get("grin.servers") or ""
    if type(servers) == "table" then
        servers = table.concat(servers, ",")
    end
    for listed in servers:gmatch("[^%s,]+") do
        if listed:lower() == server then
            return
        end
    end
    settings.set("grin.servers", servers == "" and server or servers .. "," .. server)
    settings.save()
end

---@param shell table
---@param defaultName string? the server that the script was written for
---@param name string? the one that the player gave
function floppy.run(shell, defaultName, name)
    local connection = client.connect(name or defaultName
        or errors.raise(errors.INVALID_INPUT, "Give the name of a server that runs grin-get serve NAME."))
    local server = "rednet:" .. connection.name
    print("Fetching Grin from " .. server)
    local installer = task.run(client.read, connection, "setup")
        or errors.raise(errors.NOT_FOUND, "%s does not offer Grin.", server)
    assert(load(installer, "=grin-setup", "t", setmetatable({ shell = shell }, { __index = _G })))()
    rememberServer(server)
    print("Packages now come from " .. server .. ".")
end

return floppy
