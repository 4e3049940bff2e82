-- Decides the layout of one download, and looks at the result. It reads the package's code as text and never runs it.
-- The Java core's `grin.infer` applies the same rules, so both engines come to the same decision;
-- docs/reference/inference.md describes them.
local clutterFilter = require("infer.clutter_filter")
local disk = require("util.disk")
local entryPoints = require("infer.entry_points")
local fileNames = require("infer.file_names")
local findings = require("infer.findings")
local layoutWriter = require("infer.layout_writer")
local lists = require("util.lists")
local packageCode = require("infer.package_code")
local packageLayout = require("model.package_layout")
local pathLocator = require("infer.path_locator")
local programSelector = require("infer.program_selector")
local reachability = require("infer.reachability")
local submodules = require("infer.submodules")
local tables = require("util.tables")

local layoutInference = {}

---A download, and what is already known about how to install it.
---@class InferenceSubject
---@field name string
---@field fetched FetchedPackage
---@field options PackageOptions
---@field recipe PackageOptions an index's entry for the repository; it may add files and folders, and takes none away
---@field isForeign fun(name: string): any tells the module names that an index says another package provides

local function cleaned(paths)
    return lists.map(paths, function(path)
        return fs.combine(path, "")
    end)
end

-- A single file gets the name that it is run or required by.
local function renamesOf(fetched)
    local name = fetched.download.kind == "file" and #fetched.files == 1 and fetched.files[1].path
    if name and not name:find("/") and fileNames.plain(name) ~= name then
        return { [name] = fileNames.plain(name) }
    end
end

---@param subject InferenceSubject
---@return LayoutInference
function layoutInference.new(subject)
    ---@class LayoutInference
    local inference = {}
    local fetched = subject.fetched
    local options = subject.options
    local renames = renamesOf(fetched)
    local renamedFiles = packageLayout.apply({ rename = renames }, fetched.files)
    local download = packageCode.new(renamedFiles, fileNames.name(subject.name))
    local hasManifest = download.files["grin.json"] ~= nil
    local isSourceArchive = fetched.download.kind == "source"

    -- A recipe's folders are written for its `export`, which itself holds the programs and modules by default.
    local function recipeFolders(field)
        return lists.filter(lists.map(subject.recipe[field] or { "" }, function(folder)
            return fs.combine(subject.recipe.export or "", folder)
        end), function(folder)
            return folder ~= "" and download.folders[folder]
        end)
    end

    -- The options come first, then the manifest, then an earlier decision, and then inference.
    local function foldersOf(code, decided)
        local folders = hasManifest and entryPoints.conventional(code) or entryPoints.infer(code)
        for _, field in ipairs({ "bin", "lib" }) do
            local named = options[field] or fetched.manifest[field] or decided[field]
            if named then
                folders[field] = cleaned(named)
            else
                folders[field] = lists.unique(lists.concat(folders[field], recipeFolders(field)))
            end
        end
        return folders
    end

    local function locatorFor(code, folders)
        return pathLocator.new(code, folders.lib, subject.isForeign)
    end

    -- Whoever writes a manifest or `include`, or packs an asset, has already chosen the files.
    local function codeWanted()
        if not isSourceArchive or hasManifest or options.allFiles or subject.recipe.allFiles or options.include then
            return download
        end
        local kept = reachability.add({}, clutterFilter.withoutClutter(download))
        for _, field in ipairs({ "bin", "lib", "help" }) do
            for _, folder in ipairs(lists.concat(cleaned(options[field]), recipeFolders(field))) do
                reachability.add(kept, folder ~= "" and download.within(folder) or {})
            end
        end
        for _, program in ipairs(options.program or {}) do
            reachability.add(kept, download.named(fileNames.command(program) .. ".lua"))
        end
        if #kept == 0 or #kept == #download.paths then
            return download
        end
        local targetsOf = locatorFor(download, foldersOf(download.only(kept), {}))
        return download.only(clutterFilter.withReferences(kept, download, targetsOf))
    end

    local function findingsOf(code, folders, targetsOf)
        local isChosen = options.program ~= nil or hasManifest
        return findings.of(download, code, folders, targetsOf, submodules.missingFrom(download, subject.name), isChosen)
    end

    local function selectorFor(code)
        local folders = foldersOf(code, {})
        return programSelector.new(code, folders, locatorFor(code, folders))
    end

    -- Returns the files of the chosen programs, with those that a manifest names, and the programs' own folders.
    local function selectPrograms(code)
        local selector = selectorFor(code)
        local chosen = {}
        for _, name in ipairs(options.program) do
            lists.append(chosen, selector.find(name))
        end
        local named = lists.append(tables.values(fetched.manifest.scripts), { fetched.manifest.startup })
        return code.only(reachability.add(selector.filesOf(chosen), cleaned(named))), lists.map(chosen, function(path)
            return code.folders[path] and path or fileNames.folder(path)
        end)
    end

    ---A package with a manifest gets only what `--program` leaves out.
    ---@param keepsStartupOn boolean whether an earlier version is installed whose startup runs unless it was turned off
    ---@return PackageLayout
    ---@return Findings
    function inference.decide(keepsStartupOn)
        local code = codeWanted()
        local chosenFolders
        if options.program then
            code, chosenFolders = selectPrograms(code)
        end
        local folders = foldersOf(code, {})
        folders.bin = lists.unique(lists.concat(folders.bin, chosenFolders))
        local targetsOf = locatorFor(code, folders)
        local layout = {}
        layoutWriter.addOmissions(layout, code, download)
        if not hasManifest then
            layout.rename = renames
            layoutWriter.addEntryPoints(layout, code, folders, targetsOf, isSourceArchive, keepsStartupOn)
            layoutWriter.addFixedPaths(layout, code, folders, targetsOf)
        end
        return layout, findingsOf(code, folders, targetsOf)
    end

    ---@param layout PackageLayout one that was decided earlier
    ---@return Findings
    function inference.review(layout)
        local code = download
        if layout.omit then
            code = packageCode.new(packageLayout.apply(layout, fetched.files), download.repo)
        end
        local folders = foldersOf(code, layout)
        return findingsOf(code, folders, locatorFor(code, folders))
    end

    ---@return {name: string, size: number}[] parts the programs or roles that could be installed on their own
    function inference.parts()
        local code = codeWanted()
        local selector = selectorFor(code)
        return lists.map(selector.choices(), function(name)
            local size = 0
            for _, path in ipairs(selector.filesOf(selector.find(name))) do
                size = size + disk.fileCost(code.files[path].size)
            end
            return { name = name, size = size }
        end)
    end

    ---@return string? script the installer at the top of the download
    ---@return string[] readmeLines the `wget` and `pastebin` lines of its README
    function inference.installers()
        local installerFinder = require("infer.installer_finder")
        return installerFinder.script(download), installerFinder.readmeLines(download)
    end

    return inference
end

return layoutInference
