-- Lists the releases that a mirror holds. A mirror is a static server that `grin mirror` wrote; it stands in for any
-- source, and keeps each download under its hash. docs/reference/formats.md has the layout.
local hash = require("format.hash")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local packageNames = require("model.package_names")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local staticServers = require("source.static_servers")
local tables = require("util.tables")

local mirrors = {}

---One download in a mirror's list.
---@class MirrorEntry: Download
---@field version string
---@field options PackageOptions those that it was mirrored with
---@field partial boolean? whether it holds only the files that those options take
---@field prerelease boolean?
---@field published string?

local function listLocation(server, spec)
    if spec.byName then
        return server .. "/packages/" .. spec.sourceKey .. ".json"
    end
    return server .. "/sources/" .. hash.sha256(spec.source) .. ".json"
end

-- Of the entries of one version: the one made with these options, else a whole one, else what only the source can give.
local function chooseDownload(job, spec, entries, options)
    local whole = lists.find(entries, function(entry)
        return not entry.partial
    end)
    local exact = lists.find(entries, function(entry)
        return locks.downloadFor(entry, entry.options, options).sha256 ~= nil
    end)
    local chosen = exact or whole or entries[1]
    job.mirroredHashes[chosen.url or chosen.apiUrl or spec.source] = whole and whole.sha256
    return locks.downloadFor(chosen, chosen.options, options)
end

---@return MirrorEntry[][] groups the usable entries of each version
local function groupByVersion(written, spec, requirement)
    local usable = {}
    for _, entry in ipairs(written or {}) do
        entry.options = requirementParser.options(entry.options or {})
        if entry.kind and entry.sha256 and entry.options.asset == requirement.asset then
            usable[#usable + 1] = entry
        end
    end
    local last = usable[#usable]
    local byVersion = {}
    for _, entry in ipairs(usable) do
        -- Of something that has no versions to choose from, the last that was mirrored counts.
        if spec.byName or spec.range or (entry.version == last.version and entry.commit == last.commit) then
            byVersion[entry.version] = lists.append(byVersion[entry.version] or {}, { entry })
        end
    end
    return tables.values(byVersion)
end

local function toRelease(job, requirement, mirroredName, entries)
    local spec = specs.parse(requirement.from)
    local release = { version = entries[1].version, published = entries[1].published }
    if specs.isRepository(spec) then
        release.name = mirroredName
        release.source = mirroredName .. spec.source:sub(#spec.target + 1)
    else
        release.name = requirement.name or mirroredName
        release.source = spec.source
    end
    if not spec.byName then
        release.standing = "only"
    elseif entries[1].prerelease then
        release.standing = "prerelease"
    end
    function release.download(options)
        return chooseDownload(job, spec, entries, options)
    end
    return release
end

---The releases of the first mirror that has an allowed one.
---@param job Job
---@param requirement Requirement
---@param allows fun(release: Release): boolean
---@return Release[]?
function mirrors.releases(job, requirement, allows)
    local spec = specs.parse(requirement.from)
    return staticServers.firstAnswer(job, function(server)
        local location = listLocation(server, spec)
        local text = job.memo("mirror " .. location, staticServers.read, job, location)
        if not text then
            return nil
        end
        local list = json.decode(text, location)
        local name = packageNames.parse(list.name)
        local releases = lists.map(groupByVersion(list.releases, spec, requirement), function(entries)
            return toRelease(job, requirement, name, entries)
        end)
        return lists.any(releases, allows) and releases or nil
    end)
end

---@param job Job
---@param repository string
---@param ref string a commit, or else a tag
---@param folder string
---@return string? commit of the submodule in that folder, from the first mirror that lists it
function mirrors.submoduleCommit(job, repository, ref, folder)
    return staticServers.firstAnswer(job, function(server)
        local location = server .. "/submodules/" .. hash.sha256(repository:lower() .. "#" .. ref) .. ".json"
        local text = job.memo("mirror " .. location, staticServers.read, job, location)
        return text and tostring(json.decode(text, location).commits[folder] or ""):match("^%x+$")
    end)
end

---@param job Job
---@param server string
---@param sha256 string
---@return string? bytes of the download with that hash, unchecked; nil if this mirror does not have it
function mirrors.read(job, server, sha256)
    return job.memo(server .. sha256, staticServers.read, job, server .. "/files/" .. sha256)
end

return mirrors
