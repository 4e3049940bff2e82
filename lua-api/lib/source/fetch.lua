-- Gets one version's files, from a mirror or from its source, and checks them.
local archive = require("format.archive")
local contents = require("engine.contents")
local disk = require("util.disk")
local diskSpace = require("store.disk_space")
local folderFiles = require("store.folder_files")
local hash = require("format.hash")
local json = require("format.json")
local manifest = require("model.manifest")
local rules = require("source.rules")
local servers = require("source.servers")
local specs = require("model.specs")
local util = require("util")
local web = require("source.web")

local fetch = {}

local function asEntries(byPath)
    return util.map(util.keys(byPath), function(path)
        return contents.entry(path, byPath[path])
    end)
end

---@param job Job
---@param url string a gist's, in the API
---@return table fields GitHub's description of it
function fetch.gist(job, url)
    local fields = json.decode(web.get(job, url) or util.fail("there is no such gist."), "GitHub's answer")
    return fields.truncated and util.fail("the gist has more files than GitHub lists.") or fields
end

local function gistEntries(job, url)
    local byPath = {}
    for name, file in pairs(job.once(url, fetch.gist, job, url).files) do
        byPath[name] = not file.truncated and file.content or web.download(job, { url = file.raw_url })
    end
    return asEntries(byPath)
end

local function bytesAt(job, spec, download)
    local url = download.url or spec.target
    if not url:find("^https?://") then
        return servers.read(job, url) or util.fail("there is no file or folder %s. Check the path.", url)
    elseif not spec.target:find("^pastebin:") then
        return web.download(job, download)
    end
    -- The query defeats caches, which would go on serving a captcha after it has been solved.
    local body, headers = web.get(job, url .. "?cb=" .. os.epoch("utc"))
    if body and (headers["content-type"] or ""):find("html") then
        util.fail("Pastebin sent an HTML page, most likely a captcha. Open the paste in a browser, then try again.")
    end
    return body or util.fail("there is no such paste. Check the code; it may also be private or expired.")
end

local function withoutUntaken(files, checked, options)
    local function holds(names, file)
        return util.find(names, function(name)
            return util.find(checked.resources[name].path, function(path)
                path = fs.combine(path, "") .. "/"
                return (file.path .. "/"):sub(1, #path) == path
            end)
        end)
    end
    local all = util.keys(checked.resources)
    manifest.needs(checked, options)
    return options.resources and util.filter(files, function(file)
        return file.path == "grin.json" or not holds(all, file) or holds(options.resources, file)
    end) or files
end

local function unpack(job, spec, download, options, entries, sha256)
    local files, fields = archive.select(entries, options)
    local checked = util.about("grin.json", manifest.check, fields)
    if not sha256 then
        -- Hashing takes long, so what could never fit is refused first.
        local taken = withoutUntaken(files, checked, options)
        if util.cost(taken) > (fs.getCapacity(job.state.home) or math.huge) then
            diskSpace.refuse(util.cost(taken), disk.freeSpace(job.state.home), taken)
        end
        contents.load(files)
        sha256 = contents.checkHash(hash.sha256(table.concat(util.map(files, function(file)
            return ("%s\0%d\0"):format(file.path, file.size) .. file.read()
        end))), download.sha256, options.sha256)
    end

    local prefix, rest = spec.target:match("(.-):(.*)")
    local rule = spec.kind == "prefixed" and rules.find(prefix)
    if rule and rule.after then
        local parts, byPath = util.merge(rules.match(rule, rest, ""), { url = download.url }), {}
        parts.version = nil
        for _, file in ipairs(files) do
            byPath[file.path] = file.read()
        end
        files, fields = archive.select(asEntries(rules.run(job, rule, "after", parts, byPath)), { export = "" })
        checked = manifest.check(fields)
    end
    download = util.merge(download, { sha256 = sha256 })
    return { download = download, files = withoutUntaken(files, checked, options), manifest = checked }
end

---@param job Job
---@param package {name: string, source: string}
---@param download table the lock fields that say how to fetch it
---@param options table
---@return {download: table, files: Entry[], manifest: table} fetched the download has its hash filled in
function fetch.files(job, package, download, options)
    -- An author's installer brings some packages along, already picked from their downloads.
    local carried = job.options.carried and job.options.carried(package.id)
    if carried then
        local files, fields = archive.select(carried, { export = "", include = {}, ignore = {} })
        return { download = download, files = files, manifest = manifest.check(fields) }
    end

    local spec = specs.parse(package.source)
    local function fromBytes(data)
        -- One file that proves to be an archive is taken as that.
        local settled = util.merge(download)
        if download.kind == "file" and archive.format(data, download.file or "") then
            settled.kind = "asset"
        end
        settled.file = settled.kind ~= "asset" and settled.file or nil
        return unpack(job, spec, settled, options, contents.open(data, settled, options.sha256, spec.target))
    end

    local location = download.url or download.apiUrl or spec.source
    local mirrored = not (spec.kind == "path" and fs.exists(spec.target))
        and (download.sha256 or job.mirrorFiles[location])
    job.progress("Fetching " .. package.name)
    local fetched = mirrored and servers.first(job, function(server)
        local data = job.once(server .. mirrored, servers.read, job, server .. "/files/" .. mirrored)
        return data and fromBytes(data)
    end)
    if fetched then
        return fetched
    elseif spec.kind == "path" and fs.isDir(spec.target) then
        return unpack(job, spec, download, options, folderFiles.list(spec.target, ".git"))
    elseif download.apiUrl and not download.url then
        return unpack(job, spec, download, options, gistEntries(job, download.apiUrl))
    elseif not download.url and spec.kind ~= "path" then
        fetch.unsupported(spec)
    end
    return fromBytes(job.once("bytes " .. location, bytesAt, job, spec, download))
end

---The error for a source that only the Java core has.
---@param spec Spec
function fetch.unsupported(spec)
    util.fail("%s needs the grin command on a PC, which can also put it on a mirror for this computer.",
        spec.kind == "git" and "a Git repository" or spec.kind == "host" and "a path on the host" or "this source")
end

return fetch
