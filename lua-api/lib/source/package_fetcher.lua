-- Fetches one version, from a mirror or from its source, and makes it a package: its files and its manifest. What it
-- returns has passed every hash that was given, and nothing has been written to the disk.
local archive = require("format.archive")
local disk = require("util.disk")
local diskSpace = require("store.disk_space")
local downloads = require("source.downloads")
local entries = require("format.entries")
local errors = require("errors")
local fileSelection = require("format.file_selection")
local folderFiles = require("store.folder_files")
local gists = require("source.gists")
local hash = require("format.hash")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local locks = require("model.locks")
local manifest = require("model.manifest")
local mirrors = require("source.mirrors")
local packageLayout = require("model.package_layout")
local pastebin = require("source.pastebin")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local staticServers = require("source.static_servers")
local strings = require("util.strings")
local tables = require("util.tables")
local urlRules = require("source.url_rules")

local packageFetcher = {}

-- The options for files that have been picked from their download already.
local EVERY_FILE = { export = "", include = {}, ignore = {} }

---@class FetchRequest
---@field public package {name: string, source: string, id: string?}
---@field download Download
---@field options PackageOptions

---@class FetchedPackage
---@field download Download with its hash filled in
---@field files Entry[] sorted by path
---@field manifest Manifest
---@field isPrivate boolean? whether it took a token to download, here or on a rednet server
---@field dependencies Requirement[]? as a rednet server locked them
---@field layout PackageLayout? likewise

local function holds(resources, file)
    return lists.any(resources, function(resource)
        return lists.any(resource.path, function(path)
            return strings.startsWith(file.path .. "/", fs.combine(path, "") .. "/")
        end)
    end)
end

local function withoutUntakenResources(files, packageManifest, options)
    if not options.resources then
        return files
    end
    local taken = manifest.takenResources(packageManifest, options)
    local all = tables.values(packageManifest.resources)
    return lists.filter(files, function(file)
        return file.path == "grin.json" or not holds(all, file) or holds(taken, file)
    end)
end

local function checkCouldFit(job, files)
    local cost = disk.cost(files)
    if cost > (fs.getCapacity(job.state.home) or math.huge) then
        diskSpace.refuse(cost, disk.freeSpace(job.state.home), files)
    end
end

-- The hash of a download whose bytes may change. docs/reference/formats.md defines it.
local function hashOfFiles(files)
    entries.preload(files)
    return hash.sha256(table.concat(lists.map(files, function(file)
        return ("%s\0%d\0"):format(file.path, file.size) .. file.read()
    end)))
end

-- The files as the `after` of the source's URL rule leaves them, or nil if it has none.
local function runAfterRule(job, request, files)
    local spec = specs.parse(request.package.source)
    local prefix, rest = spec.target:match("(.-):(.*)")
    local rule = spec.kind == "prefixed" and urlRules.find(prefix)
    if not (rule and rule.after) then
        return nil
    end
    -- A lock does not keep the version that the rule was given, so `after` never sees one.
    local parts = tables.merge(urlRules.match(rule, rest, ""), { url = request.download.url })
    parts.version = nil
    local contentsByPath = {}
    for _, file in ipairs(files) do
        contentsByPath[file.path] = file.read()
    end
    return entries.ofAll(urlRules.run(job, rule, "after", parts, contentsByPath))
end

---The one place where what was downloaded becomes a package's files and manifest.
---@param job Job
---@param request FetchRequest
---@param downloaded Entry[]
---@param sha256 string? the checked hash of the download's bytes; nil if the hash is that of its files
---@return FetchedPackage
local function toPackage(job, request, downloaded, sha256)
    local options = request.options
    local files, fields = fileSelection.select(downloaded, options)
    if request.download.fileMap then
        -- A catalogue's package gets no grin.json, since that would turn inference off.
        fields = { dependencies = request.download.fileMap.needs }
    end
    local packageManifest = errors.about("grin.json", manifest.check, fields)
    if not sha256 then
        -- Hashing takes long, so what could never fit is refused first, unless a layout may yet leave files out.
        if entries.find(files, "grin.json") and not options.program then
            checkCouldFit(job, withoutUntakenResources(files, packageManifest, options))
        end
        sha256 = hashOfFiles(files)
        hash.verify(sha256, request.download.sha256)
        hash.verify(sha256, options.sha256)
    end
    local rewritten = runAfterRule(job, request, files)
    if rewritten then
        files, fields = fileSelection.select(rewritten, { export = "" })
        packageManifest = manifest.check(fields)
    end
    return {
        download = tables.merge(request.download, { sha256 = sha256 }),
        files = withoutUntakenResources(files, packageManifest, options),
        manifest = packageManifest,
    }
end

local function fromBytes(job, request, data)
    local download = tables.copy(request.download)
    -- One file that proves to be an archive is taken as that, but a `wget` line saves it as it is.
    if download.kind == "file" and not locks.isInstaller(request.package)
            and archive.format(data, download.file or "") then
        download.kind = "asset"
    end
    if download.kind == "asset" then
        download.file = nil
    end
    local path = specs.parse(request.package.source).target
    local downloaded, sha256 = downloads.open(data, download, request.options.sha256, path)
    return toPackage(job, tables.merge(request, { download = download }), downloaded, sha256)
end

-- An author's installer brings some packages along, already picked from their downloads and checked.
local function fromInstaller(job, request)
    local carried = job.options.carried and job.options.carried(request.package.id)
    if not carried then
        return nil
    end
    local files, fields = fileSelection.select(carried, EVERY_FILE)
    return { download = request.download, files = files, manifest = manifest.check(fields) }
end

-- A rednet server has no download, and sends the files that it picked from one.
local function fromRednet(mirror, request)
    local description, contentsByPath = mirror.fetch({
        name = request.package.name, download = request.download, options = request.options,
    })
    if not description then
        return nil
    end
    local files, fields = fileSelection.select(entries.ofAll(contentsByPath), EVERY_FILE)
    local packageManifest = manifest.check(fields)
    return {
        download = tables.merge(request.download, { sha256 = description.sha256 }),
        files = withoutUntakenResources(files, packageManifest, request.options),
        manifest = packageManifest,
        isPrivate = description.private == true,
        dependencies = description.dependencies and requirementParser.dependencies(description.dependencies),
        layout = description.layout and packageLayout.check(description.layout),
    }
end

local function locationOf(spec, download)
    return download.url or download.apiUrl or spec.source
end

local function fromMirror(job, request, spec)
    local sha256 = request.download.sha256 or job.mirroredHashes[locationOf(spec, request.download)]
    if spec.kind == "path" and fs.exists(spec.target) then
        return nil
    end
    return staticServers.firstAnswer(job, function(server)
        local overRednet = staticServers.rednetMirror(job, server)
        if overRednet then
            return fromRednet(overRednet, request)
        end
        local data = sha256 and mirrors.read(job, server, sha256)
        return data and fromBytes(job, request, data)
    end)
end

local function readBytes(job, spec, download)
    local location = download.url or spec.target
    if not staticServers.isUrl(location) then
        local data = staticServers.read(job, location)
        if not data then
            errors.raise(errors.NOT_FOUND, "there is no file or folder %s. Check the path.", location)
        end
        return data
    elseif download.kind == "text" and spec.target:find("pastebin[: ]") then
        return pastebin.read(job, location)
    end
    return httpClient.download(job, download)
end

local function fromSource(job, request, spec)
    local download = request.download
    local kept = locks.isInstaller(request.package)
        and require("installer.kept_scripts").read(job.state, request.package.name, download.sha256)
    if kept then
        return fromBytes(job, request, kept)
    elseif spec.kind == "path" and fs.isDir(spec.target) then
        return toPackage(job, request, folderFiles.list(spec.target, ".git"))
    elseif download.fileMap then
        return toPackage(job, request, require("catalogue.source").files(job, download.fileMap))
    elseif download.apiUrl and not download.url then
        return toPackage(job, request, gists.files(job, download.apiUrl))
    elseif not download.url and spec.kind ~= "path" then
        packageFetcher.raiseUnsupported(spec)
    end
    local read = job.memo("bytes " .. locationOf(spec, download), function()
        local bytes, isPrivate = readBytes(job, spec, download)
        return { bytes = bytes, isPrivate = isPrivate }
    end)
    return tables.merge(fromBytes(job, request, read.bytes), { isPrivate = read.isPrivate })
end

---@param job Job
---@param request FetchRequest
---@return FetchedPackage
function packageFetcher.fetch(job, request)
    local carried = fromInstaller(job, request)
    if carried then
        return carried
    end
    local spec = specs.parse(request.package.source)
    job.progress("Fetching " .. request.package.name)
    return fromMirror(job, request, spec) or fromSource(job, request, spec)
end

---Raises the error for a source that only the Java core has.
---@param spec Spec
function packageFetcher.raiseUnsupported(spec)
    local descriptions = { git = "a Git repository", host = "a path on the host" }
    errors.raise(errors.REFUSED,
        "%s needs the grin command on a PC, which can also put it on a mirror for this computer.",
        descriptions[spec.kind] or "this source")
end

return packageFetcher
