-- Warns, after a change, when a package's program has the name of one that comes before it on the shell's path. Only
-- clashes that a newly added package takes part in are reported, so each is said once.
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local locks = require("model.locks")
local packagePaths = require("store.package_paths")
local placedRecord = require("store.placed_record")
local searchPaths = require("engine.search_paths")
local tables = require("util.tables")
local task = require("task")

local programClashes = {}

local NOT_COMMANDS = { startup = true, init = true }

-- What is typed to run a file, or nil if a user would not call it a program, as with `notes.txt` or a top `README`.
local function commandFor(file, isAtTop)
    local stem = file:match("(.*)%.lua$")
    if stem then
        return stem
    end
    local isDocument = file:find("%.") or (isAtTop and file:find("^%u"))
    if not isDocument then
        return file
    end
end

-- Inference tells a package's programs from the modules that lie beside them.
local function isMeantToRun(entry, path)
    local inferred = (entry.layout or {}).programs
    return not inferred or lists.any(inferred, function(program)
        return path:sub(-#program - 1) == "/" .. program
    end)
end

-- A repository works although one of its lesser programs is hidden.
local function isLesser(entry, command)
    local inferred = (entry.layout or {}).programs
    return inferred and #inferred > 1 and not fileNames.areAlike(command, fileNames.name(entry.name))
end

-- The paths of a package's programs, by command.
local function programsOf(root, entry)
    local programs = {}
    local paths = packagePaths.of(root, entry.options, entry.layout)
    local placed = paths.at and placedRecord.read(root).files
    for _, folder in ipairs(lists.filter(paths.bin, fs.isDir)) do
        for _, file in ipairs(fs.list(folder)) do
            local command = commandFor(file, folder == (paths.at or ("/" .. root)))
            local path = folder .. "/" .. file
            local isOnPath = not placed or (folder ~= "/" and placed[path:sub(2)])
            if command and isOnPath and not NOT_COMMANDS[command] and isMeantToRun(entry, path)
                and not fs.isDir(path) then
                programs[command] = programs[command] or path
            end
        end
    end
    return programs
end

-- A datapack's packages are in the ROM too, but take their place on the path among the others, by name.
local function isRomProgram(command, entry)
    local path = searchPaths.shell.resolveProgram(command) or ""
    local romPackage = path:lower():match("^rom/grin/packages/([^/]+/[^/]+)/")
    return path:find("^rom/") and (not romPackage or romPackage < entry.name:lower())
end

---@param packagesFolder string with a slash at its end
---@param lock Lock whose packages are on the disk
---@param isAdded table<string, true> by id
---@param note Note
function programClashes.warn(packagesFolder, lock, isAdded, note)
    if tables.isEmpty(isAdded) then
        return
    end
    local firstOwners = {}

    -- The name of what hides this package's program, if that is news.
    local function hiddenBy(entry, command)
        local first = firstOwners[command]
        if isAdded[entry.id] and isRomProgram(command, entry) then
            return "The ROM"
        elseif first and (isAdded[entry.id] or isAdded[first.id]) then
            return first.name
        end
    end

    for _, entry in ipairs(lock.list) do
        if locks.active(lock, entry.name) == entry then
            local programs = programsOf(packagesFolder .. entry.id, entry)
            for _, command in ipairs(tables.keys(programs)) do
                local other = hiddenBy(entry, command)
                if other then
                    note(("%s also has a program called %s, and comes first. To run %s's, type %s."):format(
                        other, command, entry.name, programs[command]), not isLesser(entry, command))
                end
                firstOwners[command] = firstOwners[command] or entry
            end
        end
        task.pause()
    end
end

return programClashes
