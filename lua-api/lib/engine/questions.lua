-- The calls of the API that leave the installed packages as they are, or, for `verify`, as they should be.
local contents = require("engine.contents")
local glob = require("model.glob")
local installed = require("store.installed")
local lookup = require("engine.lookup")
local manifest = require("model.manifest")
local queries = require("engine.queries")
local specs = require("model.specs")
local sums = require("store.sums")
local util = require("util")
local version = require("model.version")

local questions = {}

-- Files that the user added are no problem, nor are edits to those that the manifest's `keep` names.
---@param job Job
---@return table[] problems
function questions.verify(job)
    local state, problems, faulty = job.state, {}, {}
    for _, entry in ipairs(state.lock.list) do
        job.progress("Checking " .. lookup.title(entry))
        local root = state.packages .. entry.id
        local edits = not state.present.packages[entry.id] and { [""] = "missing" } or sums.edits(root) or {}
        local kept = glob.any(manifest.installed(root).keep)
        for _, path in ipairs(util.keys(edits)) do
            if edits[path] == "missing" or edits[path] == "changed" and not kept(path) then
                problems[#problems + 1] = { package = entry.id, path = path, problem = edits[path] }
                faulty[entry.id] = true
            end
        end
    end
    if job.options.repair and problems[1] then
        require("engine.changes").repair(job, faulty)
    end
    return problems
end

---@param job Job
---@return table[] packages
function questions.outdated(job)
    local present = job.state.present
    local newest = lookup.newest(job, util.filter(present.list, function(entry)
        return specs.parse(entry.source).kind ~= "address"
    end), true)
    return util.filter(_G.grin.list(), function(package)
        local entry = present.packages[package.id]
        local release = newest[entry]
        local commit = release and entry.commit and release.download(entry.options).commit
        package.latest = release and version.isAbove(release, entry) and release.version
            or commit and commit ~= entry.commit and commit:sub(1, 8)
        return package.latest
    end)
end

---@param job Job
---@param text string
---@return table
function questions.info(job, text)
    local state = job.state
    if specs.isBuiltIn(text) then
        return { name = "Team-CC-Corp/Grin", description = "Built in.", installed = {}, versions = { _G.grin.VERSION } }
    end
    local entries = version.sort(util.filter(lookup.installed(job, text, false, state.known), function(entry)
        return state.present.packages[entry.id]
    end))
    if not entries[1] then
        local requirement = lookup.whole(job, { from = text })
        local name = lookup.best(job, requirement).name
        return { name = name, installed = {}, versions = util.unique(version.tags(job.sources.list(requirement))) }
    end
    local known = util.map(queries.trimmed(queries.storedReleases(state.packages .. entries[1].name)), function(release)
        return { version = release.tag_name }
    end)
    return {
        name = entries[1].name,
        description = manifest.installed(entries[1].root or state.packages .. entries[1].id).description,
        versions = util.unique(version.tags(util.append(known, entries))),
        installed = util.map(entries, function(entry)
            local package = installed.describe(state, state.present, entry)
            package.size = 500 + util.cost(sums.files(package.path))
            package.neededBy = util.map(lookup.dependents(state.present, entry.id), function(dependent)
                return dependent.id
            end)
            return package
        end),
    }
end

---@param job Job
---@param words string|string[]
---@return table[] entries
function questions.search(job, words)
    return require("source.indexes").search(job, util.split(table.concat(util.list(words) or {}, " "):lower(), "%S+"))
end

---@param job Job
---@param text string
---@param folder string
---@return {name: string, version: string, files: string[]}
function questions.get(job, text, folder)
    local requirement = lookup.whole(job, manifest.requirement(job.options, text))
    local release = lookup.best(job, requirement)
    local caveat = specs.parse(requirement.from).range ~= release.version and version.caveat(release)
    util.map({ caveat or nil }, job.note)
    return util.about(requirement.from, function()
        local files = job.sources.fetch(release, release.download(requirement), requirement).files
        if not job.options.dryRun then
            contents.write(job, files, "/" .. fs.combine(folder, ""))
        end
        return { name = release.name, version = release.version, files = util.map(files, function(file)
            return file.path
        end) }
    end)
end

---@param job Job
---@param name string
---@return table[]
function questions.releases(job, name)
    return queries.trimmed(util.map(require("source.github").releases(job, name), function(release)
        return release.fields
    end))
end

return questions
