-- Finds out what a chosen version needs, and how it is downloaded. The lock answers where its entry still holds, so
-- that nothing is fetched; otherwise the package is fetched, and its manifest answers.
local candidates = require("resolve.candidate")
local downloadRules = require("source.download_rules")
local errors = require("errors")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local packageOptions = require("resolve.package_options")
local specs = require("model.specs")
local tables = require("util.tables")

local dependencyReader = {}

-- The fields of a download that say where it is, which are all but its hash.
local LOCATION = { "kind", "url", "apiUrl", "file", "commit" }

-- The fields of a download that say what it holds.
local CONTENTS = { "kind", "file", "sha256", "fileMap" }

-- Looks a locked version up at its source again.
local function releaseOf(sources, entry, options)
    local from = entry.source
    if specs.parse(from).byName then
        from = from .. "/" .. entry.version
    end
    local release = lists.find(sources.list(tables.merge(options, { from = from })), function(listed)
        return listed.version == entry.version
    end)
    return release or errors.raise(errors.NOT_FOUND, "its source no longer has this version.")
end

-- The downloads that could be the package, the likeliest first.
local function downloadsOf(sources, candidate, options)
    if not candidates.isLocked(candidate) then
        return downloadRules.alternatives(candidate.release, options)
    elseif locks.isAdopted(candidate) or options.asset ~= candidate.options.asset then
        return downloadRules.alternatives(releaseOf(sources, candidate, options), options)
    end
    return { tables.pick(candidate, locks.DOWNLOAD) }
end

-- An adopted folder stands in for the release of its version, unless an option or a hash calls for the real download.
local function adoptedFolderWillDo(entry, candidate, options)
    return locks.isAdopted(entry)
        and specs.parse(candidate.source).byName
        and packageOptions.same(options, {})
        and not options.sha256
end

-- Tags are moved and assets replaced, so only a commit, a listed hash or an asset's own address in the API shows that a
-- release is still what it was. A path or an address that is asked for again may always hold something new.
local function isSameDownload(entry, candidate, download, options)
    local isUnchanged = download.sha256 == entry.sha256
        or (not download.sha256 and download.apiUrl and download.kind ~= "source")
    local mayHaveChanged = candidate.release and not download.commit
        and (candidate.release.standing == "only" or not isUnchanged)
    local hashDiffers = options.sha256 and options.sha256 ~= entry.sha256
    return not mayHaveChanged
        and not hashDiffers
        and json.same(tables.pick(entry, LOCATION), tables.pick(download, LOCATION))
end

-- Makes a path in a local folder's manifest absolute. Nothing that was downloaded may name one.
local function withAbsolutePath(requirement, candidate, download)
    local kind = specs.parse(requirement.from).kind
    if (kind == "path" or kind == "host") and download.kind ~= "folder" then
        errors.raise(errors.REFUSED, "its manifest depends on the path %s, which only a local folder may do.",
            requirement.from)
    end
    return tables.merge(requirement, { from = specs.inFolder(requirement.from, candidate.source) })
end

local function completed(sources, candidate, options, download, dependencies)
    -- Keyed like this, the requirements come out each once, and in the order that the lock writes them in.
    local byText = {}
    for _, written in ipairs(dependencies) do
        local requirement = sources.expand(withAbsolutePath(written, candidate, download))
        -- Only the user or a recipe may put files outside Grin's folder, and a dependent is neither.
        requirement.at = nil
        local isOwn = not lists.contains(options.dependencies or {}, written)
        sources.access.addDependency(requirement, isOwn and candidate.source or nil)
        byText[requirement.from .. "\0" .. json.encode(requirement)] = requirement
    end
    return tables.values(byText)
end

local function fromLock(entry)
    return entry.dependencies, tables.pick(entry, locks.DOWNLOAD), entry.layout
end

---@param sources Sources
---@param previous Lock
---@param candidate Candidate
---@param options PackageOptions what the package is to be unpacked with
---@return Requirement[] dependencies in the lock's order
---@return Download download with its hash; empty for an adopted folder
---@return PackageLayout? layout
function dependencyReader.read(sources, previous, candidate, options)
    local isLocked = candidates.isLocked(candidate)
    local entry = isLocked and candidate or previous.packages[candidate.id] --[[@as LockEntry]]
    local hasSameOptions = entry and packageOptions.same(options, entry.options)
    if entry and ((isLocked and hasSameOptions) or adoptedFolderWillDo(entry, candidate, options)) then
        return fromLock(entry)
    end

    local downloads = downloadsOf(sources, candidate, options)
    for index, download in ipairs(downloads) do
        if entry and isSameDownload(entry, candidate, download, options) then
            if hasSameOptions then
                return fromLock(entry)
            end
            downloads[index] = locks.downloadFor(entry, entry.options, options)
        end
    end
    local dependencies, download, layout = sources.layOut({
        candidate = candidate,
        downloads = downloads,
        options = options,
        installed = locks.versionsOf(previous, candidate.name),
    })
    if hasSameOptions and json.same(tables.pick(entry, CONTENTS), tables.pick(download, CONTENTS)) then
        -- The same files keep the layout that they were locked with, whatever today's rules would make of them.
        local isBetterLocated = download.commit or download.url ~= entry.url
        return entry.dependencies, isBetterLocated and download or tables.pick(entry, locks.DOWNLOAD), entry.layout
    end
    return completed(sources, candidate, options, download, dependencies), download, layout
end

return dependencyReader
