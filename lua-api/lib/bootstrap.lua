-- Puts Grin on the computer, or brings an older Grin or the original up to date, as one change. The installer
-- `grin-get.lua` carries Grin's files for this, and a rednet server sends them.
local disk = require("util.disk")
local errors = require("errors")
local journal = require("journal")
local lists = require("util.lists")
local strings = require("util.strings")
local tables = require("util.tables")
local version = require("model.version")

local bootstrap = {}

local STAGE, BOOT_FILE = "grin/.change", "startup/00-grin.lua"
-- The game replaces a file in two steps, and a computer that stopped between them would have no boot file. So while
-- that is replaced, a spare stands by to run the new one from the stage, where it is the first file.
local SPARE_BOOT_FILE = "startup/00-grin-spare.lua"
local SPARE_BOOT_CODE = 'if not fs.exists("startup/00-grin.lua") then shell.run("/grin/.change/1") end'
-- This folder has the original's name wherever Grin is hosted, because older installers look for a later Grin there.
local BUILT_IN = "grin/packages/Team-CC-Corp/Grin"
local VERSION = "@GRIN_VERSION@"

-- What any version has kept its modules in, below grin/lib. One that this version lacks would only take up space.
local MODULE_FILES = {
    "%.pack$", "^index%.json$", "^journal%.lua$", "^task%.lua$", "^util%.lua$", "^engine%..*%.lua$",
    "^format%..*%.lua$", "^layer%..*%.lua$", "^model%..*%.lua$", "^store%..*%.lua$",
}

local function namesIn(folder)
    return fs.isDir(folder) and fs.list(folder) or {}
end

-- Pastes and authors' installers outlive the Grin that they carry, and must not take a computer back to it.
local function newerOnDisk()
    return lists.find(namesIn(BUILT_IN), function(name)
        return name:find("^%d") and version.isAbove({ version = name }, { version = VERSION })
    end)
end

local function obsolete(runtime)
    local paths = {
        "grin/bin/grin-install.lua", "grin/bin/grin-remove.lua", "grin/bin/grin-setup.lua", "grin/lib/grin",
    }
    for _, name in ipairs(namesIn(BUILT_IN)) do
        if name ~= VERSION and (name:find("^%d") or name == "releases.json") then
            paths[#paths + 1] = BUILT_IN .. "/" .. name
        end
    end
    for _, name in ipairs(namesIn("grin/lib")) do
        local isModuleFile = lists.any(MODULE_FILES, function(pattern)
            return name:find(pattern)
        end)
        if isModuleFile and not runtime["grin/lib/" .. name] then
            paths[#paths + 1] = "grin/lib/" .. name
        end
    end
    return paths
end

local function install(runtime)
    journal.recover(STAGE)
    -- The boot file goes first, because it is what finishes the change if the computer stops.
    local paths = lists.filter(tables.keys(runtime), function(path)
        return path ~= BOOT_FILE
    end)
    if not disk.isFile("startup") then
        table.insert(paths, 1, BOOT_FILE)
    end
    local files = {}
    for _, path in ipairs(paths) do
        for slash in path:gmatch("()/") do
            local folder = path:sub(1, slash - 1)
            if disk.isFile(folder) then
                errors.raise(errors.IO, "/%s is a file, and Grin needs a folder there. Rename it.", folder)
            end
        end
        if disk.read(path) ~= runtime[path] then
            files[#files + 1] = { path = path, size = #runtime[path] }
        end
    end

    local stepLines = {}
    for index, file in ipairs(files) do
        stepLines[index] = ("put\t%s/%d\t%s\n"):format(STAGE, index, file.path)
    end
    local needsSpare = files[1] and files[1].path == BOOT_FILE and fs.exists(BOOT_FILE)
    if needsSpare then
        stepLines[1] = ("put\t%s/spare\t%s\n"):format(STAGE, SPARE_BOOT_FILE) .. stepLines[1]
            .. "delete\t" .. SPARE_BOOT_FILE .. "\n"
    end
    for _, path in ipairs(obsolete(runtime)) do
        stepLines[#stepLines + 1] = "delete\t" .. path .. "\n"
    end
    local steps = table.concat(stepLines)

    -- Beside the files and the journal's text, there are the stage's two folders, the journal's file and the spare.
    local needed = disk.cost(files) + #steps + (needsSpare and 4 or 3) * disk.MINIMUM_FILE_COST
    local free = disk.freeSpace("")
    if needed > free then
        local message = "Not enough space: Grin needs %s bytes, and the disk has %s free. Nothing was changed."
        errors.raise(errors.NO_SPACE, message, strings.withCommas(needed), strings.withCommas(free))
    end
    for index, file in ipairs(files) do
        disk.write(STAGE .. "/" .. index, runtime[file.path])
    end
    if needsSpare then
        disk.write(STAGE .. "/spare", SPARE_BOOT_CODE)
    end
    disk.write(STAGE .. "/journal.new", steps)
    fs.move(STAGE .. "/journal.new", STAGE .. "/journal")
    journal.recover(STAGE)
end

-- The new Grin would not know of the old one's services, and would start each a second time. This fails where the old
-- Grin cannot load the module, and then it has no services either.
local function stopServices(shell)
    pcall(function()
        grin._load("layer.services").update({}, shell)
    end)
end

---@param shell table
---@param runtime table<string, string> the contents of Grin's files, by path
function bootstrap.run(shell, runtime)
    -- Where the Java core runs, Grin is part of the computer already.
    local ready = grin and grin.engine == "java" and grin.VERSION or newerOnDisk()
    local replacesRunningGrin = not ready and grin and grin.VERSION ~= VERSION
    if not ready then
        install(runtime)
        if replacesRunningGrin then
            stopServices(shell)
            _G.grin = nil
        end
    end
    print("Grin " .. (ready or VERSION) .. " is ready. Try: grin-get help")
    for _, own in ipairs({
        { "startup", "keeps the game from running /" .. BOOT_FILE },
        { "startup.lua", "runs before Grin starts, so it cannot use packages" },
    }) do
        if not (disk.read(own[1]) or "grin-startup"):find("grin-startup", 1, true) then
            printError(("Your /%s %s. Put this line at its top:"):format(own[1], own[2]))
            print('shell.run("/grin/bin/grin-startup.lua")')
        end
    end
    shell.run("/grin/bin/grin-startup.lua", "--no-startup")
    if replacesRunningGrin then
        grin._load("layer.session").updateServices()
    end
end

return bootstrap
