-- The `grin` table of the portable engine; docs/reference/lua-api.md describes it. Whatever fetches or changes
-- something is loaded on first use, so that a boot pays only for reading what is installed.
--
-- Old installers run against newer Grins, and load this module by name to call `refreshPath` and `sync`.
local apiHelpers = require("engine.api_helpers")
local bootIndex = require("engine.boot_index")
local installed = require("store.installed")
local libraryLoader = require("engine.library_loader")
local lists = require("util.lists")
local packageLocator = require("engine.package_locator")
local packagePaths = require("store.package_paths")
local packageQueries = require("engine.package_queries")
local searchPaths = require("engine.search_paths")
local stateCache = require("engine.state_cache")
local tables = require("util.tables")
local task = require("task")

local api = tables.merge(packageQueries, {
    engine = "portable",
    VERSION = "@GRIN_VERSION@",
    PASTEBIN_CODE = "VuBNx3va",
    expect = apiHelpers.expect,
    assert = apiHelpers.assert,
    combine = apiHelpers.combine,
    getGrinDir = stateCache.getGrinDir,
    setGrinDir = stateCache.setGrinDir,
    getPackageAPI = libraryLoader.getPackageAPI,
    refreshPath = searchPaths.refreshPath,
    refreshHelpPath = searchPaths.refreshHelpPath,
})

-- The functions that run as jobs, each with the position of the options among its arguments.
local OPTIONS_POSITIONS = {
    install = 2, remove = 2, upgrade = 2, reinstall = 2, sync = 2, info = 2, search = 2, undo = 1, verify = 1, get = 3,
}

for name, position in pairs(OPTIONS_POSITIONS) do
    api[name] = function(...)
        local options = select(position, ...)
        -- The first load inflates a pack, which takes long enough that it has to be able to yield.
        local jobs = task.run(require, "engine.jobs")
        return jobs.run(name, options, ...)
    end
end

-- The boot index keeps this result, so it must follow from files and settings alone, read anew each time.
local function readPackages(options)
    local state = stateCache.read()
    if options.onMessage then
        for _, reason in pairs(state.damaged) do
            options.onMessage(reason .. " Going by the folders.", true)
        end
    end
    return lists.map(state.present.list, function(entry)
        local package = installed.describe(state, state.present, entry)
        package.layout = entry.layout
        task.pause()
        return tables.merge(package, packagePaths.of(installed.rootOf(state, entry), entry.options, entry.layout))
    end)
end

---@param options JobOptions?
---@return table[]? packages each an `InstalledPackage` with its `PackagePaths`
---@return string? problem
function api.list(options)
    options = options or {}
    if options.outdated then
        return require("engine.jobs").run("outdated", options)
    end
    if fs.exists(stateCache.stagingFolder()) then
        require("engine.folder_lock").recoverIfFree()
    end
    stateCache.forget()
    return bootIndex.list(stateCache.getGrinDir(), function()
        return readPackages(options), not tables.isEmpty(stateCache.current().damaged)
    end)
end

---@param name string
---@return table[] releases
function api.getReleaseInfoFromGithub(name)
    packageLocator.locateByName(name)
    return apiHelpers.assert(require("engine.jobs").run("releases", nil, name))
end

---@param package string `user/repo` for all its releases, or `user/repo/TAG` for one
---@return table?
function api.getReleaseInfo(package)
    local location = packageLocator.locate(package)
    local tag = package:match("/.-/(.*)")
    return require("engine.release_info").get(location.user .. "/" .. location.repo, tag, api.getReleaseInfoFromGithub)
end

return api
