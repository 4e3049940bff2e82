-- Runs the installers that a change has put in place, in the foreground, as `wget` and `pastebin` would. It uses only
-- the `grin` table, so it serves both engines. The package is installed before its script starts, so whatever happens
-- to the script, `remove` can take back what it did.
local checksums = require("store.checksums")
local disk = require("util.disk")
local keptScripts = require("installer.kept_scripts")
local lines = require("installer.lines")
local lists = require("util.lists")
local packageList = require("layer.package_list")
local pathOwners = require("store.path_owners")
local placedRecord = require("store.placed_record")
local programs = require("layer.programs")
local recorder = require("installer.recorder")
local strings = require("util.strings")
local tables = require("util.tables")

local runs = {}

-- How long a message stays on the screen before the installer's reboot clears it.
local READING_SECONDS = 3

local function ignore() end

local function rootOf(package)
    return fs.combine(grin.getGrinDir(), "packages", package.id)
end

local function ownersBesides(package)
    local owners = pathOwners.new()
    for _, other in ipairs(packageList.refresh()) do
        for path in pairs(other.id ~= package.id and placedRecord.read(rootOf(other)).files or {}) do
            -- An installer's recording asks an owner only for its name.
            pathOwners.add(owners, path, other --[[@as LockEntry]])
        end
    end
    return owners
end

-- The script runs in the environment that the ROM's program would have had.
local function runScript(shell, line, script)
    local program = "rom/programs/http/" .. line.program .. ".lua"
    local function getRunningProgram()
        return program
    end
    local environment = setmetatable({
        shell = setmetatable({ getRunningProgram = getRunningProgram }, { __index = shell, __newindex = shell }),
        multishell = programs.multishell,
        arg = { [0] = line.program, table.unpack(line.words, 2) },
    }, { __index = _G })
    programs.addRequire(environment, fs.getDir(program))
    local chunk, problem = load(script, line.address:match("([^/?#]*)[^/]*$"), "t", environment)
    if not chunk then
        error(problem, 0)
    end
    chunk(table.unpack(line.arguments))
end

local function saveDownload(shell, line, contents)
    local file, problem = _G.fs.open(shell.resolve(line.file), "wb")
    if not file then
        error(problem, 0)
    end
    file.write(contents)
    file.close()
    print("Saved /" .. strings.oneLine(shell.resolve(line.file)))
    if contents:lower():find("install", 1, true) then
        print(("If it is an installer, %s run would record its work too."):format(line.program))
    end
end

local function isEmpty(record)
    return not (next(record.files) or next(record.folders) or next(record.displaced))
end

-- Tells the player what the installer displaced. Returns whether Grin no longer starts at boot.
local function report(package, record, note)
    local displaced = {}
    local stopsGrin = false
    for number, path in pairs(record.displaced) do
        if fs.exists(record.folder .. "/" .. number .. "/00-grin.lua") then
            stopsGrin = true
        else
            table.insert(displaced, "/" .. path)
        end
    end
    if #displaced > 0 then
        note(("%s changed %s. What was there is saved, and comes back when the package is removed."):format(
            package.name, strings.summarise(displaced)), true)
    end
    if stopsGrin then
        note(package.name .. " has a file called /startup, so the game no longer starts Grin at boot."
            .. " To start it, run /grin/bin/grin-startup.lua", true)
    end
    return stopsGrin
end

---Runs the line of one package, if its script is waiting.
---@param shell table
---@param package {id: string, name: string, source: string}
---@param warn fun(text: string, isWarning: true)
---@param onEnd fun(record: PlacedRecord, isPowerOff: boolean)? also called if the script reboots the computer
---@return string? problem why the script stopped
function runs.one(shell, package, warn, onEnd)
    local line = lines.ofSpec(package.source)
    local root = rootOf(package)
    local script = line and disk.read(root .. "/" .. lines.SCRIPT)
    if not line or not script then
        return nil
    end
    -- The script's room on the disk is the installer's to use.
    fs.delete(root .. "/" .. lines.SCRIPT)
    checksums.write(root, {})

    local folderBefore, screenBefore = shell.dir(), term.current()
    local failedDownloads, didNothing, wasTerminated = {}, false, false
    shell.setDir(fs.isDir(line.folder) and line.folder or "")
    local ok, problem = recorder.run({
        root = root,
        others = ownersBesides(package),
        multishell = programs.multishell,
        work = function()
            (line.file and saveDownload or runScript)(shell, line, script)
        end,
        -- Many installers go on after a failed download, and end by saying that all is well.
        onEvent = function(name, address, reason)
            if name == "terminate" then
                wasTerminated = true
            elseif name == "http_failure" then
                failedDownloads[tostring(address)] = strings.oneLine(("%s (%s)"):format(address, reason))
            elseif name == "http_success" then
                failedDownloads[tostring(address)] = nil
            end
        end,
        onEnd = function(record, isPowerOff)
            term.redirect(screenBefore)
            didNothing = isEmpty(record)
            keptScripts.write(root, script)
            if next(failedDownloads) then
                warn(("%s may be incomplete. Its installer could not download %s."):format(
                    package.name, strings.summarise(tables.values(failedDownloads))), true)
            end
            (onEnd or ignore)(record, isPowerOff)
        end,
    })
    shell.setDir(fs.isDir(folderBefore) and folderBefore or "")
    -- Scripts raise an error without a message both to end early and to give up.
    if not ok and (problem or "") ~= "" then
        return tostring(problem)
    elseif (wasTerminated or not ok) and didNothing then
        return "it gave up before it wrote anything."
    end
end

-- A second `undo` would bring the failed installer back, so the change is forgotten as well.
local function takeBack()
    local isUndone = grin.undo()
    if isUndone then
        fs.delete(fs.combine(grin.getGrinDir(), "undo.json"))
    end
    return isUndone
end

---Runs the installers among the packages that a change added. The change has taken their earlier files away, so every
---one of them runs, even if another fails or reboots the computer.
---@param shell table
---@param change Change|FileProblem[] what the call returned, which for a repair is the problems that it found
---@param options JobOptions
---@return string? problem
function runs.afterChange(shell, change, options)
    if not change.added then
        local repaired = lists.unique(lists.map(change, function(problem)
            return packageList.find(problem.package)
        end))
        change = { added = repaired, removed = repaired, hooks = {} }
    end
    local note = options.onMessage or ignore
    local showProgress = options.onProgress or ignore
    local queue = lists.concat(options.noScripts and {} or change.added)
    local problems = {}
    local runQueue

    local function run(package, line)
        showProgress("")
        note(("Recording %s: %s"):format(package.name, lines.show(line)), false)
        local didNothing
        -- A catalogue may want to hear of the install. The portable engine has this function only once one was used.
        local reportInstall = rawget(grin, "_reportInstall") or ignore
        local problem = runs.one(shell, package, note, function(record, isPowerOff)
            didNothing = isEmpty(record)
            local stopsGrin = report(package, record, note)
            if isPowerOff then
                reportInstall(package.name, options)
                runQueue()
                sleep(stopsGrin and options.onMessage and READING_SECONDS or 0)
            end
        end)
        if problem then
            local isTakenBack = didNothing and #change.added + #change.removed == 1 and takeBack()
            table.insert(problems, ("%s: its installer stopped: %s\n%s"):format(package.name, problem,
                isTakenBack and "Nothing was changed."
                or "The upgrade command runs it again, and remove takes back what it did."))
            return
        elseif didNothing then
            note("The installer of " .. package.name .. " wrote no files.", true)
        end
        reportInstall(package.name, options)
    end

    function runQueue()
        while queue[1] do
            local package = table.remove(queue, 1)
            local line = lines.ofSpec(package.source)
            if line and options.dryRun then
                table.insert(change.hooks, lines.show(line))
            elseif line then
                run(package, line)
            end
        end
    end

    runQueue()
    return problems[1] and table.concat(problems, "\n")
end

-- Another script may have the name already, and must not be replaced for that.
local function freeName(line)
    local name = lines.defaultName(line)
    for number = 2, math.huge do
        local holder = lists.find(packageList.refresh(), function(package)
            return package.name:lower() == name:lower()
        end)
        if not holder or (lines.ofSpec(holder.source) or {}).address == line.address then
            return name
        end
        name = lines.defaultName(line) .. "-" .. number
    end
end

---`grin.runInstaller`: makes a package of a line, and runs it without asking.
---@param given string|string[] the line, or its words
---@param options JobOptions?
---@return grin.Change? change
---@return string? problem
function runs.install(given, options)
    options = options or {}
    local ok, line = pcall(lines.parse, given, options.folder)
    if not ok then
        return nil, tostring(line)
    elseif options.noScripts and not line.file then
        return nil, "That line runs a script. Leave out --no-scripts."
    end
    local spec = lines.toSpec(line)
    return grin.install(spec, tables.merge(options, {
        yes = spec, name = options.name or freeName(line), noScripts = false,
    }))
end

return runs
