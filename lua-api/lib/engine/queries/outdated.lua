-- `grin.list` with the option `outdated`: the installed packages whose source has a higher version, or whose branch has
-- moved on. A package from a plain address is left out, because only downloading it again could tell.
local lists = require("util.lists")
local packageLookup = require("engine.package_lookup")
local specs = require("model.specs")
local version = require("model.version")

local outdated = {}

local SHORT_COMMIT_DIGITS = 8

-- The version or commit to show as the latest, or nil if the entry has it.
local function newerThan(entry, release)
    local commit = entry.commit and release.download(entry.options).commit
    if version.isAbove(release, entry) then
        return release.version
    elseif commit and commit ~= entry.commit then
        return commit:sub(1, SHORT_COMMIT_DIGITS)
    end
end

---@param job Job
---@return table[] packages as `grin.list` gives them, each with `latest`
function outdated.run(job)
    local present = job.state.present
    local checkable = lists.filter(present.list, function(entry)
        return specs.parse(entry.source).kind ~= "address"
    end)
    local newestByEntry = packageLookup.newestReleases(job, checkable, true)

    local packages = {}
    for _, package in ipairs(_G.grin.list()) do
        local entry = present.packages[package.id]
        local release = entry and newestByEntry[entry]
        package.latest = release and newerThan(entry, release)
        if package.latest then
            packages[#packages + 1] = package
        end
    end
    return packages
end

return outdated
