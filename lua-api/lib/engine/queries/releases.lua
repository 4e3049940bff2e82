-- `grin.getReleaseInfoFromGithub`: a repository's releases, asked of GitHub, with the fields that the original gave.
local github = require("source.github")
local lists = require("util.lists")
local storedReleases = require("store.stored_releases")

local releases = {}

---@param job Job
---@param name string `user/repo`
---@return table[]
function releases.run(job, name)
    return storedReleases.inOriginalShape(lists.map(github.releases(job, name), function(release)
        return release.fields
    end))
end

return releases
