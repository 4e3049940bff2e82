-- The commands of `grin-get` that change what is installed. Each calls the `grin` API, shows what came and went, and
-- runs the startups of what came.
local disk = require("util.disk")
local errors = require("errors")
local lists = require("util.lists")
local offeredInstaller = require("layer.offered_installer")
local screen = require("layer.screen")
local selfUpgradeCommand = require("layer.self_upgrade_command")
local session = require("layer.session")
local startups = require("layer.startups")
local tables = require("util.tables")

---@type table<string, Command>
local changeCommands = {}

local function startAdded(shell, change)
    local isAdded = {}
    for _, package in ipairs(change.added) do
        isAdded[package.id] = true
    end
    startups.run(lists.filter(session.refresh(shell), function(package)
        return isAdded[package.id]
    end), shell)
end

local function finish(shell, options, change, problem)
    screen.progress()
    if not change then
        errors.rethrow(problem)
    end
    for _, package in ipairs(change.removed) do
        screen.line("- " .. package.name .. " " .. package.version, colours.red)
    end
    for _, package in ipairs(change.added) do
        screen.line("+ " .. package.name .. " " .. package.version, colours.lime)
    end
    if options.dryRun then
        for _, hook in ipairs(change.hooks) do
            screen.line("Would run " .. hook)
        end
        screen.line("This was a dry run: nothing changed.")
        return
    elseif #change.added == 0 and #change.removed == 0 then
        screen.line("Nothing to change.")
    end
    startAdded(shell, change)
end

-- The API knows no working folder, so a spec that names a file or folder gets its whole path.
local function withAbsolutePath(shell, spec)
    local path = "/" .. shell.resolve(spec)
    local isWrittenAsPath = (spec .. "/"):find("^%.?%.?/")
    local hasExtension = spec:find("^[^:]*%.%w+$")
    if isWrittenAsPath or (hasExtension and disk.isFile(path)) then
        return path
    end
    return spec
end

function changeCommands.install(shell, written, options)
    if #written == 0 then
        errors.raise(errors.INVALID_INPUT, "Say what to install, as in: grin-get install user/repo")
    end
    local specs = lists.map(written, function(spec)
        return withAbsolutePath(shell, spec)
    end)
    local change, problem = grin.install(specs, options)
    local messages = change and change.warnings or { tostring(problem) }
    local mayAsk = #specs == 1 and not (options.dryRun or options.noScripts or options.yes)
    local line = mayAsk and offeredInstaller.lineIn(messages)
    if not line then
        return finish(shell, options, change, problem)
    elseif not change then
        screen.line(tostring(problem), colours.red)
    end
    if not offeredInstaller.confirm() then
        return finish(shell, options, change, "Nothing was installed.")
    elseif change then
        assert(grin.undo())
    end
    local words = require("installer.lines").split(line)
    changeCommands.wget(shell, words, tables.pick(options, { "onProgress", "onMessage", "shell" }))
end

function changeCommands.wget(shell, words, options)
    options.folder = shell.dir()
    finish(shell, options, grin.runInstaller(words, options))
end

changeCommands.pastebin = changeCommands.wget

function changeCommands.remove(shell, names, options)
    if #names == 0 and not options.all then
        errors.raise(errors.INVALID_INPUT, "Say what to remove, as in: grin-get remove user/repo")
    end
    finish(shell, options, grin.remove(names, options))
end

function changeCommands.upgrade(shell, names, options)
    if options.self and #names > 0 then
        errors.raise(errors.INVALID_INPUT, "--self upgrades Grin alone. Upgrade packages with a command of their own.")
    elseif options.self or selfUpgradeCommand.isMeant(names) then
        selfUpgradeCommand.run(shell, options)
    else
        finish(shell, options, grin.upgrade(names, options))
    end
end

function changeCommands.reinstall(shell, names, options)
    finish(shell, options, grin.reinstall(names, options))
end

function changeCommands.undo(shell, _, options)
    finish(shell, options, grin.undo(options))
end

function changeCommands.sync(shell, folders, options)
    local project
    if #folders > 0 then
        project = "/" .. shell.resolve(folders[1])
    end
    finish(shell, options, grin.sync(project, options))
end

return changeCommands
