-- The commands of `grin-get`. Each calls the `grin` API and shows the result.
local arguments = require("layer.arguments")
local screen = require("layer.screen")
local session = require("layer.session")
local util = require("util")

local commands = {}
local run = {}

local function checked(result, problem)
    screen.progress()
    return result or error(problem, 0)
end

local function title(package)
    return package.name .. " " .. package.version
end

local function change(shell, options, ...)
    local result = checked(...)
    for _, package in ipairs(result.removed) do
        screen.line("- " .. title(package), colours.red)
    end
    for _, package in ipairs(result.added) do
        screen.line("+ " .. title(package), colours.lime)
    end
    if options.dryRun then
        for _, hook in ipairs(result.hooks) do
            screen.line("Would run " .. hook)
        end
        screen.line("This was a dry run: nothing changed.")
        return
    elseif not (result.added[1] or result.removed[1]) then
        screen.line("Nothing to change.")
    end
    local added = {}
    for _, package in ipairs(result.added) do
        added[package.id] = true
    end
    session.start(util.filter(session.refresh(shell), function(package)
        return added[package.id]
    end), shell)
end

function run.install(shell, specs, options)
    if not specs[1] then
        util.fail("Say what to install, as in: grin-get install user/repo")
    end
    specs = util.map(specs, function(spec)
        local path = "/" .. shell.resolve(spec)
        local isArchive = spec:find("^[^:]*%.[%w]+$") and fs.exists(path) and not fs.isDir(path)
        return (isArchive or (spec .. "/"):find("^%.?%.?/")) and path or spec
    end)
    change(shell, options, grin.install(specs, options))
end

function run.remove(shell, names, options)
    if not (names[1] or options.all) then
        util.fail("Say what to remove, as in: grin-get remove user/repo")
    end
    change(shell, options, grin.remove(names, options))
end

function run.upgrade(shell, names, options)
    change(shell, options, grin.upgrade(names, options))
end

function run.undo(shell, _, options)
    change(shell, options, grin.undo(options))
end

function run.sync(shell, folders, options)
    change(shell, options, grin.sync(folders[1] and "/" .. shell.resolve(folders[1]), options))
end

function run.verify(_, _, options)
    local problems = checked(grin.verify(options))
    for _, found in ipairs(problems) do
        screen.row(fs.combine(found.package, found.path or ""), options.repair and "repaired" or found.problem)
    end
    if not problems[1] then
        screen.line("Every file is as it was installed.")
    elseif not options.repair then
        util.fail("To mend this: grin-get verify --repair")
    end
end

function run.list(_, _, options)
    local packages, byId, shown = checked(grin.list(options)), {}, {}
    for _, package in ipairs(packages) do
        byId[package.id] = package
    end

    local function show(package, indent)
        local children = options.tree and package.dependencies or {}
        local again = shown[package] and children[1]
        local remark = package.latest and "-> " .. package.latest
            or again and "(see above)"
            or not (package.direct or options.tree) and "(dependency)"
        screen.row(indent .. title(package), remark or nil)
        shown[package] = true
        for _, id in ipairs(again and {} or children) do
            if byId[id] then
                show(byId[id], indent .. "  ")
            end
        end
    end
    for _, package in ipairs(packages) do
        if package.direct or options.outdated or not options.tree then
            show(package, "")
        end
    end
    if not packages[1] then
        screen.line(options.outdated and "Everything is up to date." or "No packages are installed.")
    end
end

function run.info(_, names, options)
    local info = checked(grin.info(names[1] or util.fail("Say which package, as in: grin-get info user/repo"), options))
    local function field(label, values)
        if values and values[1] then
            screen.row("  " .. label, table.concat(values, ", "))
        end
    end
    if options.path then
        checked(info.installed[1], info.name .. " is not installed.")
        screen.line("/" .. grin.resolvePackageRoot(info.name))
        return
    end
    screen.row(info.name, info.description, colours.yellow)
    for _, package in ipairs(info.installed) do
        screen.row(package.version, package.active and "(active)" or nil, colours.lime)
        field("Path:", { "/" .. package.path })
        field("From:", { package.source })
        field("Size:", { util.commas(package.size) .. " bytes" })
        field("Needs:", package.dependencies)
        field("Needed by:", util.append({ package.direct and "you" or nil }, package.neededBy))
    end
    field("Not installed. Versions:", not info.installed[1] and info.versions)
end

function run.search(_, words, options)
    local entries = checked(grin.search(words, options))
    for _, entry in ipairs(entries) do
        screen.row(entry.name, entry.description, colours.yellow)
    end
    if not entries[1] then
        screen.line("Nothing in the indexes matches.")
    end
end

function run.help()
    screen.row(util.read(require("home") .. "/help/grin-get.txt"):match("^(.-)\n\nMore"))
    screen.row("More: help grin-get")
end

function run.version()
    screen.line(("Grin %s (%s engine)"):format(grin.VERSION, grin.engine))
end

---Runs one command line. A failure is raised, so that the shell sees it.
---@param shell table
---@param words string[]
function commands.run(shell, words)
    local command, operands, options = arguments.parse(words)
    options.onProgress = screen.progress
    function options.onMessage(text, isWarning)
        screen.line(text, isWarning and colours.orange or colours.lightGrey)
    end
    screen.newPage()
    local ok, problem = pcall(run[command], shell, operands, options)
    screen.progress()
    if not ok then
        error(problem, 0)
    end
end

return commands
