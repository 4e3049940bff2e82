-- The commands of `grin-get` that report on packages. Each calls the `grin` API and shows the answer a page at a time.
-- None changes which packages are installed.
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local screen = require("layer.screen")
local strings = require("util.strings")
local tables = require("util.tables")

---@type table<string, Command>
local reportCommands = {}

local function resultOf(result, problem)
    screen.progress()
    if not result then
        errors.rethrow(problem)
    end
    return result
end

function reportCommands.verify(_, _, options)
    local problems = resultOf(grin.verify(options))
    local isRepaired = options.repair and not options.dryRun
    for _, found in ipairs(problems) do
        local path = found.path or ""
        screen.row(path:find("^/") and path or fs.combine(found.package, path),
            isRepaired and "repaired" or found.problem)
    end
    if #problems == 0 then
        screen.line("Every file is as it was installed.")
    elseif not options.repair then
        errors.raise(errors.CONFLICT, "To mend this: grin-get verify --repair")
    elseif options.dryRun then
        screen.line("This was a dry run: nothing changed.")
    end
end

function reportCommands.list(_, _, options)
    local packages = resultOf(grin.list(options))
    local byId = {}
    for _, package in ipairs(packages) do
        byId[package.id] = package
    end
    local wasShown = {}

    local function show(package, indent)
        local hasChildren = options.tree and #package.dependencies > 0
        local isRepeat = hasChildren and wasShown[package]
        local remark
        if package.latest then
            remark = "-> " .. package.latest
            if package.wanted ~= package.latest then
                remark = remark .. " (with --latest" .. (package.wanted and ", else " .. package.wanted or "") .. ")"
            end
        elseif isRepeat then
            remark = "(see above)"
        elseif not package.direct and not options.tree then
            remark = "(dependency)"
        end
        screen.row(indent .. package.name .. " " .. package.version, remark)
        wasShown[package] = true
        if hasChildren and not isRepeat then
            for _, id in ipairs(package.dependencies) do
                if byId[id] then
                    show(byId[id], indent .. "  ")
                end
            end
        end
    end

    for _, package in ipairs(packages) do
        if package.direct or options.outdated or not options.tree then
            show(package, "")
        end
    end
    if #packages == 0 then
        screen.line(options.outdated and "Everything is up to date." or "No packages are installed.")
    end
end

local function showField(label, values)
    if values and #values > 0 then
        screen.row("  " .. label, table.concat(values, ", "))
    end
end

local function arrows(prefix, map)
    return lists.map(tables.keys(map or {}), function(from)
        return prefix .. from .. " -> " .. map[from]
    end)
end

local function showLayout(layout)
    showField("Programs:", layout.programs)
    showField("Program folders:", layout.bin)
    showField("Module folders:", layout.lib)
    showField("Also required as:", layout.names)
    showField("Private modules:", layout.private)
    showField("Fixed paths:", arrows("/", layout.paths))
    showField("Submodules:", arrows("", layout.submodules))
    showField("Renamed:", arrows("", layout.rename))
    showField("Left out:", layout.omit)
    showField("Startup:", { layout.startup and layout.startup .. (layout.startupOff and " (off at first)" or "") })
end

local function showInstaller(package)
    local lines = require("installer.lines")
    local paths = lists.map(tables.keys(require("store.placed_record").read(package.path).files), function(path)
        return "/" .. strings.oneLine(path)
    end)
    showField("From:", { lines.show(assert(lines.ofSpec(package.source))) })
    showField("Pinned:", { "the line and its script, not what the script downloads" })
    showField("Files:", { paths[1] and strings.summarise(paths) })
end

function reportCommands.info(_, names, options)
    if #names == 0 then
        errors.raise(errors.INVALID_INPUT, "Say which package, as in: grin-get info user/repo")
    end
    local info = resultOf(grin.info(names[1], options))
    if options.path then
        if #info.installed == 0 then
            errors.raise(errors.NOT_FOUND, "%s is not installed.", info.name)
        end
        screen.line("/" .. grin.resolvePackageRoot(info.name))
        return
    end
    screen.row(info.name, info.description, colours.yellow)
    for _, package in ipairs(info.installed) do
        screen.row(package.version, package.active and "(active)" or nil, colours.lime)
        showField("Path:", { "/" .. package.path })
        if package.source:find("^installer:") then
            showInstaller(package)
        else
            showField("From:", { package.source })
        end
        showField("Size:", { strings.withCommas(package.size) .. " bytes" })
        showField("Needs:", package.dependencies)
        showField("Needed by:", lists.append(package.direct and { "you" } or {}, package.neededBy))
        showLayout(package.layout or {})
    end
    if #info.installed == 0 then
        showField("Not installed. Versions:", info.versions)
    end
end

function reportCommands.search(_, words, options)
    local entries = resultOf(grin.search(words, options))
    for _, entry in ipairs(entries) do
        screen.row(entry.name, entry.description, colours.yellow)
    end
    if #entries == 0 then
        screen.line("Nothing in the indexes matches.")
    end
end

function reportCommands.startup(...)
    require("layer.startup_settings").command(...)
end

function reportCommands.help()
    screen.row(disk.read(require("home") .. "/help/grin-get.txt"):match("^(.-)\n\nMore"))
    screen.row("More: help grin-get")
end

function reportCommands.version()
    screen.line(("Grin %s (%s engine)"):format(grin.VERSION, grin.engine))
end

return reportCommands
