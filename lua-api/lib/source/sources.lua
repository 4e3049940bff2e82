-- Every source, for the length of one job. It asks each question once, and leaves naming the package to the caller.
local fetch = require("source.fetch")
local github = require("source.github")
local json = require("format.json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local range = require("model.range")
local servers = require("source.servers")
local specs = require("model.specs")
local storedReleases = require("store.stored_releases")
local task = require("task")
local util = require("util")

local sources = {}

-- When GitHub's limit is used up, the list that was stored at the last install stands in.
local function releasesOrStored(job, name)
    local ok, result = pcall(github.releases, job, name)
    if ok then
        return result
    end
    local folder = job.state.packages .. fs.getDir(job.state.respell(name .. "/x"))
    local stored = util.map(result:find("request limit") and storedReleases.read(folder), function(fields)
        local release = github.release(name, fields)
        local entry = job.state.lock.packages[job.state.respell(specs.id(name, release.version))]
        local fromAssets = release.download
        function release.download(options)
            return entry and entry.kind and entry.options.asset == options.asset
                and util.pick(entry, locks.DOWNLOAD) or fields.assets and fromAssets(options) or error(result, 0)
        end
        return release
    end)
    job.note(stored[1] and "GitHub's request limit is used up, so this goes by a cached list of the releases of "
        .. name .. "." or error(result, 0), true)
    return stored
end

---@param job Job
---@return table sources
function sources.new(job)
    local self = { seen = {} }
    job.once, job.passedOver, job.mirrorFiles = task.memo(), {}, {}

    local function ask(requirement, spec)
        local function allows(release)
            return range.allows(spec, release.version)
        end
        local releases = spec.kind ~= "path" and servers.mirrored(job, requirement, allows)
        if not spec.byName then
            local list = releases or require("source.single")[spec.kind] or fetch.unsupported(spec)
            return releases or { (list(job, spec, requirement)) }
        end
        releases = releases or github.list(job, spec.target, allows, function(what)
            local request = what == "tags" and github.tags or releasesOrStored
            return job.once(what .. " " .. spec.sourceKey, request, job, spec.target)
        end)
        if releases[1] then
            self.seen[releases[1].name:lower()] = releases
        end
        return releases
    end

    ---The versions at a requirement's source: at least the best in its range, if there is any.
    ---@return Release[]
    function self.list(requirement)
        return job.once(json.encode(requirement), ask, requirement, specs.parse(requirement.from))
    end

    ---One version's files, checked against the download's hash and the options'. It asks for no list.
    function self.fetch(package, download, options)
        local function key(fields)
            return json.encode({ package.source, fields, manifest.lockedOptions(options) })
        end
        local fetched = job.once(key(download), fetch.files, job, package, download, options)
        require("engine.contents").checkHash(fetched.download.sha256, options.sha256)
        return job.once(key(fetched.download), util.merge, fetched)
    end

    ---The index entry that a short name stands for; any other requirement as it is.
    function self.expand(requirement)
        local isShort = specs.parse(requirement.from).kind == "short"
        return isShort and require("source.indexes").expand(job, requirement) or requirement
    end

    return self
end

return sources
