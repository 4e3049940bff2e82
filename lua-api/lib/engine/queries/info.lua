-- `grin.info`: describes a package and lists its versions. For one that is installed it goes by the disk alone; for any
-- other it asks the source.
local disk = require("util.disk")
local errors = require("errors")
local folderFiles = require("store.folder_files")
local indexes = require("source.indexes")
local installed = require("store.installed")
local lists = require("util.lists")
local lockRelations = require("engine.lock_relations")
local manifest = require("model.manifest")
local packageLookup = require("engine.package_lookup")
local packageNames = require("model.package_names")
local placedRecord = require("store.placed_record")
local releaseChoice = require("model.release_choice")
local storedReleases = require("store.stored_releases")
local strings = require("util.strings")
local tables = require("util.tables")
local version = require("model.version")

local info = {}

---@class PackageInfo
---@field name string
---@field description string
---@field versions string[] highest first
---@field installed table[] each an `InstalledPackage` with its `size` and the ids that it is `neededBy`

local function fromSource(job, text)
    local listed = indexes.catalogueSpec(job, text)
    if listed then
        return errors.about(text, require("catalogue.catalogues").info, job, listed)
    end
    local requirement = packageLookup.expand(job.sources, { from = text })
    local name = packageLookup.bestRelease(job, requirement).name
    local versions = lists.unique(releaseChoice.tags(job.sources.list(requirement)))
    return { name = name, description = "", installed = {}, versions = versions }
end

local function describeInDetail(state, entry)
    local package = installed.describe(state, state.present, entry)
    local root = installed.rootOf(state, entry)
    local placed = placedRecord.read(root)
    package.size = folderFiles.cost(root) + #tables.keys(placed.folders) * disk.MINIMUM_FILE_COST
    for path in pairs(placed.files) do
        package.size = package.size + (disk.isFile(path) and folderFiles.cost(path) or 0)
    end
    package.layout = entry.layout
    package.neededBy = lists.map(lockRelations.dependents(state.present, entry.id), function(dependent)
        return dependent.id
    end)
    return package
end

local function fromDisk(state, entries)
    local highest = entries[1]
    local stored = storedReleases.inOriginalShape(storedReleases.read(state.packages .. highest.name))
    local storedVersions = lists.map(stored, function(release)
        return { version = release.tag_name }
    end)
    return {
        name = highest.name,
        description = strings.oneLine(manifest.installed(installed.rootOf(state, highest)).description or ""),
        versions = lists.unique(releaseChoice.tags(lists.concat(storedVersions, entries))),
        installed = lists.map(entries, function(entry)
            return describeInDetail(state, entry)
        end),
    }
end

---@param job Job
---@param text string a name or a spec
---@return PackageInfo
function info.run(job, text)
    if packageNames.isBuiltIn(text) then
        return { name = "Team-CC-Corp/Grin", description = "Built in.", installed = {}, versions = { _G.grin.VERSION } }
    end
    local state = job.state
    local entries = lists.filter(packageLookup.findLocked(job.sources, state.lockWithRom, text), function(entry)
        return state.present.packages[entry.id]
    end)
    if #entries == 0 then
        return fromSource(job, text)
    end
    return fromDisk(state, version.sort(entries))
end

return info
