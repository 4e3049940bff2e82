-- Reads the servers of static files that the setting `grin.servers` names, by address or folder, and finds packages on
-- those that have picl's layout. A server that fails costs a warning and never stops a command.
local disk = require("util.disk")
local httpClient = require("source.http_client")
local json = require("format.json")
local serverAddresses = require("source.server_addresses")

local staticServers = {}

---@param location string
---@return boolean whether it is on the web, and not on the disk
function staticServers.isUrl(location)
    return location:find("^https?://") ~= nil
end

---@param job Job
---@param location string
---@return RednetMirror? mirror if the location is `rednet:NAME`, or a path on such a server
function staticServers.rednetMirror(job, location)
    local server = location:match("^rednet:[^/]*")
    return server and job.memo(server, require("rednet.mirror").new, server)
end

---A file at an address, on a rednet server or on the disk. A web page counts as none, as some servers show one for any
---address.
---@param job Job
---@param location string
---@return string?
function staticServers.read(job, location)
    local overRednet = staticServers.rednetMirror(job, location)
    if overRednet then
        return overRednet.read(location:match("^[^/]*/?(.*)"))
    elseif not staticServers.isUrl(location) then
        return disk.read((location:gsub("^disk:", "")))
    end
    local body = httpClient.get(job, location, nil, true)
    if body and body:find("^%s*<") then
        return nil
    end
    return body
end

local function canAsk(job, server)
    local needsNetwork = staticServers.isUrl(server)
    return not job.unreachableServers[server] and not (needsNetwork and (job.offline or not http))
end

---Asks each server in turn until one gives an answer. One that cannot be reached is not asked again in this job.
---@generic T
---@param job Job
---@param ask fun(server: string): T?
---@return T? answer
function staticServers.firstAnswer(job, ask)
    for _, server in ipairs(serverAddresses.listedIn("grin.servers")) do
        if canAsk(job, server) then
            local wasUnreachable = job.unreachable
            local ok, answer = pcall(ask, server)
            if not ok then
                job.unreachableServers[server] = job.unreachable ~= wasUnreachable
                job.unreachable = wasUnreachable
                job.note("The server " .. server .. " was passed over: " .. answer, true)
            elseif answer then
                return answer
            end
        end
    end
    return nil
end

---Finds `name@version` on a server in picl's layout.
---@param job Job
---@param name string
---@param tag string
---@return {location: string, fileName: string}? found where it is, and what a single file is saved as
function staticServers.findPackage(job, name, tag)
    local stem = name .. "@" .. tag
    return staticServers.firstAnswer(job, function(server)
        local folder = server .. "/" .. stem
        local meta = staticServers.read(job, folder .. "/meta")
        if not meta then
            return nil
        end
        local extension = ("\n" .. json.text(meta)):match("[\r\n]%s*ext%s*:[ \t]*[\"']?%.?([%w._-]+)")
        local ending = extension and "." .. extension or ""
        return { location = folder .. "/" .. stem .. ending, fileName = name .. ending }
    end)
end

return staticServers
