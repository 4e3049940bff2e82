-- Looks at the packages that a change adds, before anything is written. It says what was inferred about each, and warns
-- of whatever would keep one from working. Where it can tell a command that would work, that ends the warning.
local disk = require("util.disk")
local entries = require("format.entries")
local fileNames = require("infer.file_names")
local installed = require("store.installed")
local layoutSummary = require("engine.layout_summary")
local lists = require("util.lists")
local locks = require("model.locks")
local packageAnalyzer = require("source.package_analyzer")
local packagePaths = require("store.package_paths")
local strings = require("util.strings")
local suggestedCommands = require("engine.suggested_commands")
local tables = require("util.tables")

local packageChecks = {}

local NAMES_SHOWN = 5
local PARTS_SHOWN = 200
-- About what the lock, the lists of files and the journal take, in bytes, when a large package is replaced.
local RECORDS_ALLOWANCE = 100000

---One added package, and all that it is judged by.
---@class PackageCheck
---@field job Job
---@field lock Lock
---@field incoming Incoming
---@field entry LockEntry
---@field findings Findings
---@field warnings string[] each without the package's name in front

local function downloadOf(job, entry)
    return job.sources.fetch(entry, tables.pick(entry, locks.DOWNLOAD), entry.options)
end

-- An installer stands in for a package that was asked for, and not for another package's dependency.
local function installerOffer(complaint, job, lock, entry)
    if lock.direct[entry.id] and not locks.isInstaller(entry) then
        return require("engine.installer_offer").after(complaint, job, entry, downloadOf(job, entry))
    end
end

local function warn(check, format, ...)
    table.insert(check.warnings, format:format(...))
end

local function checkContents(check)
    local entry = check.entry
    local findings = check.findings
    local files = check.incoming[entry].files
    local fetchedSubmodules = (entry.layout or {}).submodules or {}
    for _, submodule in ipairs(findings.submodules) do
        local repository = submodule.repository
        if not fetchedSubmodules[submodule.folder] and not (repository and locks.active(check.lock, repository)) then
            warn(check, "lacks its submodule %s, which Grin could not fetch.%s", submodule.folder,
                repository and " " .. suggestedCommands.install({ from = repository }) or "")
        end
    end
    if #findings.lfsPointers > 0 then
        warn(check, "has Git LFS pointers in place of %s. Ask its author for a release that has the files.",
            strings.summarise(findings.lfsPointers, NAMES_SHOWN))
    end
    -- A manifest may describe a package of data, of help, or only of dependencies.
    local isDescribed = entries.find(files, "grin.json") and (#files > 1 or #entry.dependencies > 0)
    if not findings.hasCode and not isDescribed and check.lock.direct[entry.id] and tables.isEmpty(fetchedSubmodules)
        and not locks.at(entry) then
        warn(check, "has nothing to run or require. It holds %s.", strings.summarise(lists.map(files, function(file)
            return file.path
        end), NAMES_SHOWN))
    end
    if findings.unbuilt then
        warn(check, "has to be built first: %s is not finished Lua. Ask its author for a release.", findings.unbuilt)
    end
    if findings.desktopUse then
        warn(check, "will fail to load: it uses %s, and ComputerCraft does not have that.", findings.desktopUse)
    end
    -- A table says that each file in `lib` is a module. A repository may keep its helper programs there.
    if entry.fileMap and #findings.programsInLib > 0 then
        warn(check, "has programs among its modules, which require cannot load: %s.",
            strings.summarise(findings.programsInLib, NAMES_SHOWN))
    end
    if findings.isDataPack then
        warn(check, "is a data pack. It belongs in a world's datapacks folder, and not on a computer.")
    end
end

local function isModuleIn(folders, module, isFile)
    return lists.any(folders, function(folder)
        local path = fs.combine(folder, module)
        return isFile(path) or isFile(path .. ".lua") or isFile(path .. "/init.lua")
    end)
end

local function hasModule(check, other, module)
    local root = fileNames.root(module)
    local layout = other.layout or {}
    local incoming = check.incoming[other]
    if root:lower() == fileNames.name(other.name):lower() or lists.contains(layout.names, root) then
        return true
    elseif not incoming then
        local paths = packagePaths.of(installed.rootOf(check.job.state, other), other.options, other.layout)
        return isModuleIn(paths.lib, module, disk.isFile)
    end
    local folders = other.options.lib or incoming.manifest.lib or layout.lib or { "lib", "." }
    return isModuleIn(folders, module, function(path)
        return entries.find(incoming.files, path)
    end)
end

-- Whether the player's own files, or another package of the new lock, will give the code what it loads.
local function isAvailable(check, missing)
    local function holdsIt(folder)
        return fileNames.passesThrough(missing.path, folder)
    end
    local function offersIt(other)
        return other ~= check.entry and hasModule(check, other, missing.path)
    end
    local function leadsToIt(edge)
        return hasModule(check, check.lock.packages[edge.package], missing.libraryPath)
    end
    return ((missing.isFixedPath or not missing.isRequired) and isModuleIn({ "" }, missing.path, disk.isFile))
        or lists.any(tables.keys((check.entry.layout or {}).submodules or {}), holdsIt)
        or (missing.libraryPath
            and (lists.any(check.entry.dependencies, leadsToIt) or lists.any(check.lock.list, offersIt)))
end

-- The line replaces what is being installed now, and the disk may have no room for both.
local function reinstallLine(check, changed)
    local needed = disk.cost(check.incoming[check.entry].files)
    for _, package in pairs(check.incoming) do
        needed = needed + disk.cost(package.files)
    end
    local isTight = needed + RECORDS_ALLOWANCE > disk.freeSpace(check.job.state.home)
    return suggestedCommands.reinstall(check.entry, check.lock, changed) .. (isTight and " --low-space" or "")
end

local function remedyFor(check, absent)
    local first = absent[1]
    local provider = not first.isFixedPath and packageAnalyzer.providerOf(check.job, first.root, check.entry.name)
    if provider then
        return " " .. suggestedCommands.install({ from = provider.name })
    end
    local ignored = lists.concat(check.entry.options.ignore)
    for _, missing in ipairs(absent) do
        if not missing.isPlugin then
            return ""
        end
        ignored[#ignored + 1] = missing.file
    end
    return " " .. reinstallLine(check, { ignore = lists.unique(ignored) })
end

local function namesOf(modules)
    return strings.summarise(lists.map(modules, function(missing)
        return missing.name
    end), NAMES_SHOWN)
end

local function checkModules(check)
    local absent = {}
    local absentElsewhere = {}
    for _, missing in ipairs(check.findings.missing) do
        if missing.isCertain and not isAvailable(check, missing) then
            table.insert(missing.isCentral and absent or absentElsewhere, missing)
        end
    end
    if #absentElsewhere > 0 and check.lock.direct[check.entry.id] then
        check.job.note(("Some parts of %s load %s, which no installed package has."):format(
            check.entry.name, namesOf(absentElsewhere)))
    end
    if #absent > 0 then
        warn(check, "loads %s in %s, and no installed package has %s%s", namesOf(absent), absent[1].file,
            #absent > 1 and "those modules." or "that module.", remedyFor(check, absent))
    end
end

local function checkFolder(check)
    local folder = check.findings.expectedFolder
    if folder and not locks.at(check.entry) then
        local reason = "is an operating system, and works only at the top of the disk."
        local placed = { at = folder }
        if folder == "/" and check.findings.bootFolder ~= "" then
            placed.export = fs.combine(check.entry.options.export or "", check.findings.bootFolder)
        elseif folder ~= "/" then
            reason = "expects to be in " .. folder .. ", and deletes the computer's other files when it runs."
        end
        warn(check, "%s %s", reason, reinstallLine(check, placed))
    end
end

---@param job Job
---@param lock Lock the new one
---@param added LockEntry[]
---@param incoming Incoming
function packageChecks.report(job, lock, added, incoming)
    for _, entry in ipairs(added) do
        if incoming[entry] and not locks.isInstaller(entry) then
            if not entries.find(incoming[entry].files, "grin.json") then
                layoutSummary.report(entry, lock, job.note)
            end
            local check = { job = job, lock = lock, incoming = incoming, entry = entry, warnings = {} }
            check.findings = packageAnalyzer.review(job, entry, downloadOf(job, entry))
            checkContents(check)
            -- A submodule that is left out is the likely cause of any missing module.
            if #check.warnings == 0 then
                checkModules(check)
            end
            checkFolder(check)
            for _, warning in ipairs(check.warnings) do
                job.note(entry.name .. " " .. warning, true)
            end
            local offer = #check.warnings > 0 and installerOffer(table.concat(check.warnings, "\n"), job, lock, entry)
            if offer then
                job.note(offer, true)
            end
        end
    end
end

-- The repository's namesake, else the largest part that leaves half the free space, else any that fits.
local function likeliestPart(parts, name, freeSpace)
    local best
    for _, part in ipairs(parts) do
        if part.size < freeSpace then
            local leavesHalf = part.size <= freeSpace / 2
            if fileNames.areAlike(part.name, fileNames.name(name)) then
                return part
            elseif not best or (leavesHalf and (part.size > best.size or best.size > freeSpace / 2)) then
                best = part
            end
        end
    end
    return best
end

local function describePartsOf(job, lock, largest)
    local parts = packageAnalyzer.parts(job, largest, downloadOf(job, largest))
    local fitting = likeliestPart(parts, largest.name, disk.freeSpace(job.state.home))
    if not fitting then
        return ""
    end
    local sizes = lists.map(parts, function(part)
        return ("%s (%d kB)"):format(part.name, math.ceil(part.size / 1000))
    end)
    return ("\n%s has programs that can be installed on their own: %s.\n%s"):format(largest.name,
        strings.summarise(sizes, PARTS_SHOWN),
        suggestedCommands.reinstall(largest, lock, { program = { fitting.name } }))
end

---What to add to the refusal of a change that does not fit.
---@param job Job
---@param lock Lock
---@param added LockEntry[]
---@param incoming Incoming
---@return string text the other ways to install the largest package: its programs or roles, and its installer
function packageChecks.describeParts(job, lock, added, incoming)
    local largest
    local largestCost = 0
    for _, entry in ipairs(added) do
        local cost = incoming[entry] and disk.cost(incoming[entry].files) or 0
        if cost > largestCost then
            largest = entry
            largestCost = cost
        end
    end
    if not largest or largest.options.program then
        return ""
    end
    local parts = describePartsOf(job, lock, largest)
    local offer = installerOffer(parts, job, lock, largest)
    return offer and parts .. "\n" .. offer or parts
end

return packageChecks
