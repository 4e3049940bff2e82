-- The engine's way to every source, for the length of one job. It sends each requirement to a mirror or to its own
-- source, and asks no question twice.
local githubVersions = require("source.github_versions")
local hash = require("format.hash")
local json = require("format.json")
local memo = require("util.memo")
local mirrors = require("source.mirrors")
local packageFetcher = require("source.package_fetcher")
local range = require("model.range")
local repositoryAccess = require("source.repository_access")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local tables = require("util.tables")

local sources = {}

---What the sources keep on a job.
---@class Job
---@field memo Memo
---@field access RepositoryAccess? nil in the one-file `grin`, which reads only what the player names
---@field unreachable boolean? set once a request has failed for a reason other than what it asked for
---@field unreachableServers table<string, boolean> the static servers that are not asked again
---@field mirroredHashes table<string, string> by a download's location, the hash under which a mirror has all of it

---@param job Job
---@return Sources
function sources.new(job)
    job.memo = memo.new()
    job.access = repositoryAccess.new(job)
    job.unreachableServers = {}
    job.mirroredHashes = {}

    ---@class Sources
    ---@field seen table<string, Release[]> by a repository's name in lower case, the releases that were last listed
    ---@field layOut fun(offer: VersionOffer): Requirement[], Download, PackageLayout? set by the engine
    ---@field withInstallerOffer fun(problem: any, candidate: Candidate, options: PackageOptions): any likewise
    ---@field access RepositoryAccess
    local self = { seen = {}, access = job.access }

    local function list(requirement)
        local spec = specs.parse(requirement.from)
        local function allows(release)
            return range.allows(spec, release.version)
        end
        local mirrored = spec.kind ~= "path" and mirrors.releases(job, requirement, allows)
        if not spec.byName then
            return mirrored or { require("source.single_release").find(job, requirement) }
        end
        local releases = mirrored or githubVersions.list(job, spec.target, allows)
        if #releases > 0 then
            self.seen[releases[1].name:lower()] = releases
        end
        return releases
    end

    ---The versions at a requirement's source: at least the best in its range, if there is any.
    ---@param requirement Requirement
    ---@return Release[]
    function self.list(requirement)
        return job.memo(json.encode(requirement), list, requirement)
    end

    ---One version's files, checked against the download's hash and the options'. It asks for no list.
    ---@param package {name: string, source: string, id: string?}
    ---@param download Download
    ---@param options PackageOptions
    ---@return FetchedPackage
    function self.fetch(package, download, options)
        local function keyOf(fields)
            return json.encode({ package.source, fields, requirementParser.lockedOptions(options) })
        end
        local request = { package = package, download = download, options = options }
        local fetched = job.memo(keyOf(download), packageFetcher.fetch, job, request)
        -- The key leaves out the user's hash, so a remembered package has not been checked against this one.
        hash.verify(fetched.download.sha256, options.sha256)
        -- The lock will ask for it again, by the download that has its hash filled in.
        return job.memo(keyOf(fetched.download), tables.copy, fetched)
    end

    ---The index entry that a short name stands for; any other requirement as it is.
    ---@param requirement Requirement
    ---@return Requirement
    function self.expand(requirement)
        if specs.parse(requirement.from).kind == "short" or requirement.from:find("^pinestore:") then
            return require("source.indexes").expand(job, requirement)
        end
        return requirement
    end

    return self
end

return sources
