-- The functions of `fs` as an installer gets them. Each change goes through a recording. The installer sees the disk as
-- it would be without Grin: Grin's folder is not listed, and `startup` is not there if it holds only Grin's boot file.
-- Deleting or moving Grin's files does nothing, so that an installer which clears the disk goes on and takes none.
local lists = require("util.lists")
local placedRecord = require("store.placed_record")
local recording = require("installer.recording")
local strings = require("util.strings")

local recordedFs = {}

local STARTUP = "startup"
local BOOT_FILE = "startup/00-grin.lua"

-- A path as the game reads it. Anything but a text is left for the real function to refuse.
local function clean(path)
    return type(path) == "string" and fs.combine((path:gsub("[*?]", "")), "") or "rom"
end

local function isOutOfReach(path)
    return (path .. "/"):find("^%.%./") or (path:lower() .. "/"):find("^rom/")
end

---@param run Recording
---@param root string the package's own folder
---@return table<string, function> functions those that differ from the real ones
---@return table<table, string> handles the files that are open for writing, with their paths
function recordedFs.new(run, root)
    -- The boot index's writer replaces Grin's `fs` for a while, with one that calls these functions.
    local fs = fs
    local functions = {}
    local handles = {}
    local isStartupMade = false

    -- Whatever lies in a folder that the installer made is its own, and most of its files do.
    local function isGrins(path)
        local folder = fs.getDir(path)
        return not (run.record.folders[folder] and folder ~= STARTUP or placedRecord.mayOwn(root, path))
    end

    local function holdsBootFile(path)
        return path == STARTUP and fs.exists(BOOT_FILE)
    end

    local function isHidden(path)
        return holdsBootFile(path) and not isStartupMade and #fs.list(path) == 1
    end

    function functions.exists(path)
        return fs.exists(path) and not isHidden(clean(path))
    end

    function functions.isDir(path)
        return fs.isDir(path) and not isHidden(clean(path))
    end

    function functions.list(folder)
        local names = fs.list(folder)
        folder = clean(folder)
        if folder ~= "" and folder ~= STARTUP then
            return names
        end
        return lists.filter(names, function(name)
            local path = fs.combine(folder, name)
            return path == "rom" or not (isGrins(path) or isHidden(path))
        end)
    end

    function functions.open(given, mode)
        local path = clean(given)
        local kind = type(mode) == "string" and mode:match("^([rwa]%+?)b?$")
        local isWrite = kind == "w" or kind == "w+" or kind == "a" or kind == "r+" and fs.exists(path)
        if not isWrite or isOutOfReach(path) or functions.isDir(path) then
            return fs.open(given, mode)
        elseif isGrins(path) then
            return nil, "/" .. path .. ": Access denied"
        end
        recording.claimFile(run, path, not mode:find("^w") and not fs.isDir(path))
        local handle, problem = fs.open(path, mode)
        if not handle then
            return nil, problem
        end
        local close = handle.close
        handles[handle] = path
        function handle.close()
            handles[handle] = nil
            run.unsummed[path] = true
            return close()
        end
        return handle
    end

    function functions.makeDir(given)
        local path = clean(given)
        isStartupMade = isStartupMade or strings.startsWith(path .. "/", STARTUP .. "/")
        if isOutOfReach(path) or fs.exists(path) then
            return fs.makeDir(given)
        elseif isGrins(path) then
            error("/" .. path .. ": Access denied")
        end
        recording.claimFolders(run, path)
        fs.makeDir(path)
    end

    function functions.delete(given)
        local path = clean(given)
        if isOutOfReach(path) or fs.isDriveRoot(path) and not isGrins(path) then
            fs.delete(given)
        elseif path == "" then
            error("/: Access denied")
        elseif holdsBootFile(path) then
            isStartupMade = false
            for _, name in ipairs(functions.list(path)) do
                recording.delete(run, path .. "/" .. name)
            end
        elseif not isGrins(path) then
            recording.delete(run, path)
        end
    end

    -- A file of the player's is moved by copying it, because its original has to be stored.
    local function transfer(from, to, isMove)
        if fs.isDir(from) then
            functions.makeDir(to)
            for _, name in ipairs(functions.list(from)) do
                transfer(from .. "/" .. name, to .. "/" .. name, isMove)
            end
        elseif isGrins(to) then
            return
        elseif isMove and run.record.files[from] then
            return recording.move(run, from, to, next(handles) ~= nil)
        else
            recording.claimFile(run, to)
            fs.copy(from, to)
        end
        if isMove then
            functions.delete(from)
        end
    end

    for name, isMove in pairs({ copy = false, move = true }) do
        functions[name] = function(givenFrom, givenTo)
            local from, to = clean(givenFrom), clean(givenTo)
            if isHidden(from) then
                error("/" .. from .. ": No such file")
            elseif from == "" or isOutOfReach(to) or isMove and isOutOfReach(from) or not fs.exists(from)
                    or functions.exists(to) or strings.startsWith(to:lower(), from:lower() .. "/") then
                -- The real function refuses each of these, in the game's own words.
                fs[name](givenFrom, givenTo)
            elseif isGrins(to) then
                error("/" .. to .. ": Access denied")
            elseif not (isMove and isGrins(from)) then
                transfer(from, to, isMove)
            end
        end
    end

    return functions, handles
end

return recordedFs
