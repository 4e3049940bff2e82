-- Keeps a package from making Grin read a private repository with the player's token. A dependency may be private only
-- if the player named it, allowed it in a setting or already has it, or if a private repository or a local folder asks
-- for it. GitHub is asked whether any other dependency is private, just before the token would first be used on it.
local errors = require("errors")
local httpClient = require("source.http_client")
local json = require("format.json")
local lists = require("util.lists")
local serverAddresses = require("source.server_addresses")
local specs = require("model.specs")

local repositoryAccess = {}

---@return string|false repository false for any other kind of source
local function repositoryOf(source)
    local spec = specs.parse(source)
    return spec.kind == "github" and spec.target:lower()
end

local function isConfigured(repository)
    return lists.any(serverAddresses.listedIn("grin.allow_repositories"), function(allowed)
        return allowed:lower() == repository or allowed:lower() == repository:match("^[^/]*/") .. "*"
    end)
end

local function hasRepository(lock, repository)
    return lists.any(lock.list, function(entry)
        return repositoryOf(entry.source) == repository
    end)
end

---@param job Job
---@return RepositoryAccess
function repositoryAccess.new(job)
    ---@class RepositoryAccess
    local access = {}
    local isNamed = {}
    -- For each repository that is a dependency, the sources of the packages that ask for it themselves.
    local dependentsOf = {}

    -- GitHub's description has `private`, and the `full_name` that a renamed repository has now.
    local function describe(repository)
        local url = serverAddresses.githubApi() .. "/repos/" .. repository
        return job.memo(url, function()
            return json.decode(httpClient.get(job, url) or "{}", "GitHub's answer")
        end)
    end

    local function isAllowed(repository)
        return isNamed[repository] or isConfigured(repository) or hasRepository(job.state.lock, repository)
    end

    local function isTrusted(source)
        local repository = repositoryOf(source)
        return specs.parse(source).kind == "path" or (repository and describe(repository).private)
    end

    ---Records a requirement of the player's own, with the dependencies that its options give.
    ---@param requirement Requirement
    function access.allow(requirement)
        isNamed[repositoryOf(requirement.from)] = true
        for _, dependency in ipairs(requirement.dependencies or {}) do
            access.allow(dependency)
        end
    end

    ---Records a requirement that came with a package, likewise.
    ---@param requirement Requirement
    ---@param dependent string? the package's source; nil if the requirement is in options that another package gave it
    function access.addDependency(requirement, dependent)
        local repository = repositoryOf(requirement.from)
        ---@diagnostic disable-next-line: need-check-nil -- false is a valid key, and is never looked up
        dependentsOf[repository] = lists.concat(dependentsOf[repository], { dependent })
        for _, dependency in ipairs(requirement.dependencies or {}) do
            access.addDependency(dependency, dependent)
        end
    end

    ---Raises an error if an address of the API is in a private repository that may not be read.
    ---@param url string
    function access.check(url)
        local repository = url:lower():match("/repos/([^/]+/[^/]+)/")
        if not (repository and dependentsOf[repository]) or isAllowed(repository) then
            return
        end
        local described = describe(repository)
        if described.private and not isAllowed((described.full_name or repository):lower())
            and not lists.any(dependentsOf[repository], isTrusted) then
            errors.raise(errors.REFUSED, "%s is private, and the token serves only the private repositories that you"
                .. " name. To let packages read it, run: set grin.allow_repositories %s", repository, repository)
        end
    end

    return access
end

return repositoryAccess
