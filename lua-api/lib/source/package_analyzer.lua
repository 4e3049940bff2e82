-- Runs inference on fetched packages, with what the indexes and GitHub know. It reads each package once in a job,
-- however many walks of the resolver ask about it.
local httpClient = require("source.http_client")
local indexes = require("source.indexes")
local json = require("format.json")
local layoutInference = require("infer.layout_inference")
local lists = require("util.lists")
local entries = require("format.entries")
local requirementParser = require("model.requirement_parser")
local serverAddresses = require("source.server_addresses")
local specs = require("model.specs")
local strings = require("util.strings")

local packageAnalyzer = {}

---@param job Job
---@param source string
---@return PackageOptions options of the first index entry for a whole GitHub repository; none if no index has one
function packageAnalyzer.recipeFor(job, source)
    if source:find("^unicornpkg:") then
        -- A table has already chosen the files.
        return { allFiles = true }
    end
    local spec = specs.parse(source)
    local entry = specs.isRepository(spec) and lists.find(indexes.all(job), function(entry)
        local name = requirementParser.nameOf({ from = entry.requirement.from })
        return name and name:lower() == spec.target:lower() and not entry.requirement.program
    end)
    return entry and entry.requirement or {}
end

---@param job Job
---@param module string the first part of a module's name
---@param asker string the name of the package that lacks it
---@return IndexEntry? entry the first that provides it, other than the asker's own
function packageAnalyzer.providerOf(job, module, asker)
    return lists.find(indexes.all(job), function(entry)
        return lists.contains(entry.provides, module)
            and (requirementParser.nameOf(entry.requirement) or ""):lower() ~= asker:lower()
    end)
end

local function inferenceOf(job, package, fetched, options)
    return layoutInference.new({
        name = package.name,
        fetched = fetched,
        options = options,
        recipe = entries.find(fetched.files, "grin.json") and {} or packageAnalyzer.recipeFor(job, package.source),
        isForeign = function(module)
            return packageAnalyzer.providerOf(job, module, package.name)
        end,
    })
end

local function keyOf(purpose, package, fetched, options, detail)
    return json.encode({ purpose, package.name, fetched.download, requirementParser.lockedOptions(options), detail })
end

---@param job Job
---@param package {name: string, source: string}
---@param fetched FetchedPackage
---@param options PackageOptions
---@param keepsStartupOn boolean whether an earlier version is installed whose startup runs unless it was turned off
---@return {layout: PackageLayout, findings: Findings}
function packageAnalyzer.decide(job, package, fetched, options, keepsStartupOn)
    return job.memo(keyOf("layout", package, fetched, options, keepsStartupOn), function()
        local layout, findings = inferenceOf(job, package, fetched, options).decide(keepsStartupOn)
        job.memo(keyOf("findings", package, fetched, options, layout.omit), function()
            return findings
        end)
        return { layout = layout, findings = findings }
    end)
end

---@param job Job
---@param entry LockEntry
---@param fetched FetchedPackage
---@return Findings
function packageAnalyzer.review(job, entry, fetched)
    local layout = entry.layout or {}
    return job.memo(keyOf("findings", entry, fetched, entry.options, layout.omit), function()
        return inferenceOf(job, entry, fetched, entry.options).review(layout)
    end)
end

---@param job Job
---@param entry LockEntry
---@param fetched FetchedPackage
---@return {name: string, size: number}[] parts the programs or roles that could be installed on their own
function packageAnalyzer.parts(job, entry, fetched)
    return inferenceOf(job, entry, fetched, entry.options).parts()
end

---@param job Job
---@param entry LockEntry
---@param fetched FetchedPackage
---@return string? script the installer at the top of the download
---@return string[] readmeLines the `wget` and `pastebin` lines of its README
function packageAnalyzer.installers(job, entry, fetched)
    return inferenceOf(job, entry, fetched, entry.options).installers()
end

---One request serves all the submodules of a repository.
---@param job Job
---@param repository string
---@param ref string
---@param folder string
---@return string? commit nil if the repository has no submodule in that folder
function packageAnalyzer.submoduleCommit(job, repository, ref, folder)
    local mirrored = require("source.mirrors").submoduleCommit(job, repository, ref, folder)
    if mirrored then
        return mirrored
    end
    local url = ("%s/repos/%s/git/trees/%s?recursive=1"):format(
        serverAddresses.githubApi(), repository, strings.percentEncode(ref))
    local tree = job.memo(url, function()
        return json.decode(httpClient.get(job, url, "application/vnd.github+json") or "", "GitHub's answer").tree or {}
    end)
    local item = lists.find(tree, function(item)
        return item.type == "commit" and item.path == folder
    end)
    return item and tostring(item.sha):match("^%x+$")
end

return packageAnalyzer
