-- The static files that the setting `grin.servers` names, by address or folder: mirrors, and servers in picl's layout.
local hash = require("format.hash")
local json = require("format.json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local specs = require("model.specs")
local util = require("util")
local web = require("source.web")

local servers = {}

---The places that a setting names: a list, or a text split at commas and spaces.
---@param name string
---@return string[]
function servers.configured(name)
    local value = settings.get("grin." .. name)
    return util.map(type(value) == "string" and util.split(value, "[^%s,]+") or value, function(place)
        return (place:gsub("(.)/+$", "%1"))
    end)
end

---A file at an address or on the disk. A web page counts as none, as some servers show one for any address.
---@param job Job
---@param location string
---@return string?
function servers.read(job, location)
    if not location:find("^https?://") then
        return util.read((location:gsub("^disk:", "")))
    end
    local body = web.get(job, location, nil, true)
    return body and not body:find("^%s*<") and body or nil
end

---Asks each server in turn until one gives an answer. One that fails costs a warning, and is not asked again.
---@param job Job
---@param ask fun(server: string): any
---@return any answer
function servers.first(job, ask)
    for _, server in ipairs(servers.configured("servers")) do
        if not (job.passedOver[server] or server:find("^https?://") and (job.offline or not http)) then
            local unreachable, ok, answer = job.unreachable, pcall(ask, server)
            if not ok then
                job.passedOver[server], job.unreachable = job.unreachable ~= unreachable, unreachable
                job.note("The server " .. server .. " was passed over: " .. answer, true)
            elseif answer then
                return answer
            end
        end
    end
end

-- Of the entries of one version: the one made with these options, else a whole one, else what only the source can give.
local function pick(job, spec, entries, options)
    local whole = util.find(entries, function(entry)
        return not entry.partial
    end)
    local entry = util.find(entries, function(entry)
        return locks.downloadFor(entry, entry.options, options).sha256
    end) or whole or entries[1]
    job.mirrorFiles[entry.url or entry.apiUrl or spec.source] = whole and whole.sha256
    return locks.downloadFor(entry, entry.options, options)
end

---The releases of the first mirror that has an allowed one.
---@param job Job
---@param requirement table
---@param allows fun(release: Release): boolean
---@return Release[]?
function servers.mirrored(job, requirement, allows)
    local spec = specs.parse(requirement.from)
    return servers.first(job, function(server)
        local location = server
            .. (spec.byName and "/packages/" .. spec.sourceKey or "/sources/" .. hash.sha256(spec.source))
        local text = job.once(location, servers.read, job, location .. ".json")
        local list = text and json.decode(text, location .. ".json")
        local name = list and specs.givenName(list.name)
        local isRepository = spec.kind == "github" and not spec.file
        local entries = util.filter(list and list.releases, function(entry)
            entry.options = manifest.options(entry.options or {})
            return entry.kind and entry.sha256 and entry.options.asset == requirement.asset
        end)
        local last, byVersion = entries[#entries], {}
        for _, entry in ipairs(entries) do
            -- Of something that has no versions to choose from, the last that was mirrored counts.
            if spec.byName or spec.range or entry.version == last.version and entry.commit == last.commit then
                byVersion[entry.version] = util.append(byVersion[entry.version] or {}, { entry })
            end
        end
        local releases = util.map(util.values(byVersion), function(alike)
            return {
                name = not isRepository and requirement.name or name,
                source = isRepository and name .. spec.source:sub(#spec.target + 1) or spec.source,
                version = alike[1].version,
                published = alike[1].published,
                standing = not spec.byName and "only" or alike[1].prerelease and "prerelease" or nil,
                download = function(options)
                    return pick(job, spec, alike, options)
                end,
            }
        end)
        return util.find(releases, allows) and releases
    end)
end

---Where a static server has `name@version`.
---@param job Job
---@param name string
---@param tag string
---@return string? location
---@return string? file what a single file is saved as
function servers.static(job, name, tag)
    return table.unpack(servers.first(job, function(server)
        local stem = name .. "@" .. tag
        local meta = servers.read(job, server .. "/" .. stem .. "/meta")
        local extension = meta and ("\n" .. json.text(meta)):match("[\r\n]%s*ext%s*:[ \t]*[\"']?%.?([%w._-]+)")
        extension = extension and "." .. extension or ""
        return meta and { ("%s/%s/%s%s"):format(server, stem, stem, extension), name .. extension }
    end) or {})
end

return servers
