-- Short names: those of the setting `grin.indexes`, then the servers', then the built-in ones. The first to know wins.
local json = require("format.json")
local manifest = require("model.manifest")
local servers = require("source.servers")
local specs = require("model.specs")
local util = require("util")
local version = require("model.version")

local indexes = {}

-- An index is a file, a folder or address with an `index.json` in it, or a package with one.
local function indexText(job, place)
    if place:find("^https?://") or place:find("^disk:") or fs.exists(place) or place:find("^/") then
        return not place:find("%.json$") and servers.read(job, place .. "/index.json") or servers.read(job, place)
    end
    local spec = specs.parse(place)
    local release = version.best(util.filter(job.sources.list({ from = place }), function(listed)
        return require("model.range").allows(spec, listed.version)
    end))
    local files = release and job.sources.fetch(release, release.download({}), {}).files
    local file = util.find(files, function(file)
        return file.path == "index.json" or not files[2]
    end)
    return file and file.read()
end

local function addEntries(job, entries, text, place)
    local packages, skipped = json.decode(text, place).packages, {}
    for name, fields in pairs(type(packages) == "table" and packages or util.fail('it has no "packages".')) do
        local ok, requirement = pcall(manifest.requirement, fields)
        if not ok or requirement.from:find("^%.*/") then
            skipped[#skipped + 1] = name
        elseif not entries[name:lower()] then
            local description = tostring(fields.description or "")
            entries[name:lower()] = { name = name, description = description, requirement = requirement }
        end
    end
    if skipped[1] then
        table.sort(skipped)
        job.note(("The index %s has entries that were skipped: %s."):format(place, util.some(skipped)), true)
    end
end

local function readAll(job)
    local entries = {}
    for _, place in ipairs(servers.configured("indexes")) do
        local ok, problem = pcall(function()
            addEntries(job, entries, indexText(job, place) or util.fail("there is no such file."), place)
        end)
        if not ok then
            job.note("The index " .. place .. " was passed over: " .. problem, true)
        end
    end
    servers.first(job, function(server)
        addEntries(job, entries, servers.read(job, server .. "/index.json") or '{"packages":{}}', server)
    end)
    addEntries(job, entries, util.read(require("home") .. "/lib/index.json") or '{"packages":{}}', "built in")
    return entries
end

---The entry that a short name stands for, under the user's range and options; else the requirement as it is.
---@param job Job
---@param requirement table
---@return table requirement
function indexes.expand(job, requirement)
    local asked = specs.parse(requirement.from)
    local entry = job.once("indexes", readAll, job)[asked.sourceKey]
    if not entry then
        return requirement
    end
    local spec = specs.parse(entry.requirement.from)
    if asked.range then
        spec = specs.withVersion(spec.kind == "github" and not spec.file and spec.target or spec.source, asked.range)
        if not spec.range then
            util.fail("it stands for %s, which has no versions. Leave out @%s.", spec.text, asked.range)
        end
    end
    return util.merge(util.merge(entry.requirement, requirement), { from = spec.text })
end

---@param job Job
---@param words string[] in lower case
---@return {name: string, description: string, from: string}[] entries that have every word, by name
function indexes.search(job, words)
    return util.map(util.values(job.once("indexes", readAll, job)), function(entry)
        local text = (entry.name .. " " .. entry.description .. " " .. entry.requirement.from):lower()
        return not util.find(words, function(word)
            return not text:find(word, 1, true)
        end) and { name = entry.name, description = entry.description, from = entry.requirement.from }
    end)
end

return indexes
