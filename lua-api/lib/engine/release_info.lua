-- Answers the original's `getReleaseInfo`. For an installed package it goes by the list that was stored with it, and
-- makes no request. A version that is installed always has an answer, even if no list has it.
local lists = require("util.lists")
local locks = require("model.locks")
local packageLocator = require("engine.package_locator")
local packageNames = require("model.package_names")
local stateCache = require("engine.state_cache")
local storedReleases = require("store.stored_releases")

local releaseInfo = {}

local function installedAsReleases(name, active)
    if packageNames.isBuiltIn(name) then
        return { { tag_name = active.folder } }
    end
    return lists.map(locks.versionsOf(stateCache.current().present, name), function(entry)
        return { tag_name = entry.version }
    end)
end

---@param name string
---@param tag string?
---@param askGithub fun(name: string): table[]
---@return table? info the list of releases, or with a tag, that release; no value if there is no such release
function releaseInfo.get(name, tag, askGithub)
    local active = packageLocator.locate(name)
    local listed
    if active.id then
        listed = storedReleases.inOriginalShape(storedReleases.read(fs.getDir(active.root)))
    else
        listed = askGithub(name)
    end
    local installed = installedAsReleases(name, active)
    if not tag then
        return #listed > 0 and listed or installed
    end
    for _, release in ipairs(lists.concat(listed, installed)) do
        if release.tag_name == tag then
            return release
        end
    end
end

return releaseInfo
