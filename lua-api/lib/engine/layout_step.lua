-- The step of the lock stage that decides how a version is installed: which of its downloads is the package, how that
-- is laid out, and which dependencies it has without saying so. The user's options come first, then the manifest, then
-- an index's recipe, and then inference.
local entries = require("format.entries")
local lists = require("util.lists")
local locks = require("model.locks")
local manifest = require("model.manifest")
local packageAnalyzer = require("source.package_analyzer")
local packageLookup = require("engine.package_lookup")
local packageOptions = require("resolve.package_options")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")
local suggestedCommands = require("engine.suggested_commands")
local tables = require("util.tables")

local layoutStep = {}

-- Having nothing to run or require counts for more than any number of missing modules.
local DEFECTS_OF_NO_CODE = 2 ^ 30

---One version that the resolver has chosen, and the downloads that could be it.
---@class VersionOffer
---@field candidate Candidate
---@field downloads Download[] the likeliest first
---@field options PackageOptions
---@field installed LockEntry[] the versions of the same package that the previous lock has

local function hasManifest(fetched)
    return entries.find(fetched.files, "grin.json") ~= nil
end

local function hasContents(file)
    return file.size > 0
end

-- A local folder is read again at each change. One that Grin 2.0.0 locked must not gain a layout by that.
local function isFolderLockedWithoutLayout(offer, fetched)
    return fetched.download.kind == "folder" and lists.any(offer.installed, function(entry)
        return entry.source == offer.candidate.source and not entry.layout
            and packageOptions.same(offer.options, entry.options)
    end)
end

local function providerOf(job, offer, missing)
    return missing.root and packageAnalyzer.providerOf(job, missing.root, offer.candidate.name)
end

-- One download, fetched, with what inference made of it.
local function attempt(job, offer, download)
    local fetched = job.sources.fetch(offer.candidate, download, offer.options)
    local keepsStartupOn = lists.any(offer.installed, function(entry)
        return not (entry.layout or {}).startupOff
    end)
    local decision = packageAnalyzer.decide(job, offer.candidate, fetched, offer.options, keepsStartupOn)
    local defects = decision.findings.hasCode and 0 or DEFECTS_OF_NO_CODE
    for _, missing in ipairs(decision.findings.missing) do
        if missing.isCertain and missing.isCentral and not providerOf(job, offer, missing) then
            defects = defects + 1
        end
    end
    return tables.merge(decision, { fetched = fetched, defects = defects })
end

-- Looks further if the likeliest download has nothing to run or require, or lacks modules of its own. If that fails,
-- the first download stands, and the user is warned of what is wrong with it.
local function bestAttempt(job, offer)
    local best = attempt(job, offer, offer.downloads[1])
    for index = 2, #offer.downloads do
        -- A hash that the user gave is the hash of one download.
        if best.defects == 0 or offer.options.sha256 or (index == 2 and hasManifest(best.fetched)) then
            break
        end
        local ok, other = pcall(attempt, job, offer, offer.downloads[index])
        if ok and other.defects < best.defects and lists.any(other.fetched.files, hasContents) then
            best = other
        end
    end
    return best
end

-- The resolver drops `at` from a package's dependencies, so the user is told how to give it.
local function declaredDependencies(job, offer, fetched)
    local dependencies = manifest.needs(fetched.manifest, offer.options)
    for _, declared in ipairs(dependencies) do
        if declared.at then
            job.note(("%s asks to put %s in %s, which only you may decide. %s"):format(
                offer.candidate.name, declared.from, declared.at, suggestedCommands.install(declared)), true)
        end
    end
    return dependencies
end

local function isCovered(dependencies, requirement)
    local name = requirementParser.nameOf(requirement)
    return lists.any(dependencies, function(other)
        return specs.parse(other.from).sourceKey == specs.parse(requirement.from).sourceKey
            or (name and name:lower() == (requirementParser.nameOf(other) or ""):lower())
    end)
end

-- Returns the layout's `submodules`. One that cannot be had is left for the warnings.
local function addSubmodules(job, offer, best, dependencies)
    local parent = specs.parse(offer.candidate.source)
    local names
    local function add(submodule)
        local ref = best.fetched.download.commit or offer.candidate.version
        local commit = packageAnalyzer.submoduleCommit(job, parent.target, ref, submodule.folder)
        if commit then
            local requirement = { from = submodule.repository .. "#" .. commit }
            job.sources.access.addDependency(requirement, parent.source)
            local release = packageLookup.bestRelease(job, requirement)
            job.sources.fetch(release, release.download({}), {})
            dependencies[#dependencies + 1] = requirement
            names = tables.merge(names, { [submodule.folder] = release.name })
        end
    end
    for _, submodule in ipairs(best.findings.submodules) do
        if submodule.repository and specs.isRepository(parent) then
            local ok, problem = pcall(add, submodule)
            if not ok then
                job.note(("The submodule %s of %s cannot be fetched: %s"):format(
                    submodule.folder, offer.candidate.name, tostring(problem)))
            end
        end
    end
    return names
end

-- A guess at a dependency must not make the install fail. Without it, the user is warned of the missing module.
local function addProviders(job, offer, findings, dependencies)
    for _, missing in ipairs(findings.missing) do
        local provider = providerOf(job, offer, missing)
        if provider and not isCovered(dependencies, provider.requirement)
            and pcall(packageLookup.bestRelease, job, provider.requirement) then
            dependencies[#dependencies + 1] = provider.requirement
        end
    end
end

local function addUndeclared(job, offer, best, dependencies, layout)
    local recipe = packageAnalyzer.recipeFor(job, offer.candidate.source)
    for _, requirement in ipairs(recipe.dependencies or {}) do
        if not isCovered(dependencies, requirement) then
            dependencies[#dependencies + 1] = requirement
        end
    end
    for _, field in ipairs({ "at", "keep" }) do
        if not offer.options[field] then
            layout[field] = recipe[field]
        end
    end
    layout.submodules = addSubmodules(job, offer, best, dependencies)
    addProviders(job, offer, best.findings, dependencies)
end

---@param job Job
---@param offer VersionOffer
---@return Requirement[] dependencies those of its manifest and its options, and those that were inferred
---@return Download download with its hash filled in
---@return PackageLayout? layout
function layoutStep.run(job, offer)
    local first = job.sources.fetch(offer.candidate, offer.downloads[1], offer.options)
    -- A rednet server sends only the files that its layout kept, so what it worked out stands.
    if first.dependencies then
        return first.dependencies, first.download, first.layout
    end
    local isDescribed = hasManifest(first) and not offer.options.program
    if isDescribed or locks.isInstaller(offer.candidate) or isFolderLockedWithoutLayout(offer, first) then
        return declaredDependencies(job, offer, first), first.download
    end
    local best = bestAttempt(job, offer)
    local dependencies = declaredDependencies(job, offer, best.fetched)
    local layout = tables.copy(best.layout)
    if not hasManifest(best.fetched) then
        addUndeclared(job, offer, best, dependencies, layout)
    end
    return dependencies, best.fetched.download, not tables.isEmpty(layout) and layout or nil
end

return layoutStep
