-- Spares a boot the reading of the lock and of every manifest. The boot index is a file that holds the result of
-- `grin.list`, and every question that was put to the disk to work it out, with the answer. It is used only if each
-- question still gets the same answer, so changes by hand or by the Java core are noticed. Deleting it is always safe.
local task = require("task")

local bootIndex = {}

local HOME = require("home")
-- Asking more than this many bytes of questions, some hundreds of packages' worth, has to be able to yield.
local MOST_BYTES_WITHOUT_YIELDING = 50000

bootIndex.PATH = HOME .. "/lib/boot-index"

-- The kinds of question, by the letter that the index has for each. Each function gives the answer as text. They use
-- `_G`, since the writer puts stand-ins in the place of the globals.
local QUESTIONS = {
    l = function(folder)
        local isFolder, names = pcall(_G.fs.list, folder)
        return isFolder and table.concat(names, "/") or ":"
    end,
    -- A file's size and time stand for its contents, which would take too long to hash.
    f = function(file)
        local exists, attributes = pcall(_G.fs.attributes, file)
        return exists and attributes.size .. " " .. (attributes.modified or 0) or ":"
    end,
    d = function(path)
        return _G.fs.isDir(path) and "y" or ""
    end,
    e = function(path)
        return _G.fs.exists(path) and "y" or ""
    end,
    s = function(name)
        return tostring(_G.settings.get(name))
    end,
}

---@param kind string the letter of a kind of question
---@param path string
---@return string answer
function bootIndex.ask(kind, path)
    return QUESTIONS[kind](path)
end

-- A question is a line: how much of the previous path it keeps, its letter, the rest of its path, a tab and the answer.
local function stillHold(questions, pause)
    local path = ""
    for kept, kind, rest, answer in questions:gmatch("(%d+)(.)([^\t]*)\t([^\n]*)\n") do
        path = path:sub(1, kept) .. rest
        if QUESTIONS[kind](path) ~= answer then
            return false
        elseif pause then
            pause()
        end
    end
    return true
end

-- The file has the questions, an empty line, and Lua that returns Grin's folder and the list. A damaged one raises.
local function readIfTrue()
    local file = fs.open(bootIndex.PATH, "rb")
    local text = file.readAll()
    file.close()
    local split = text:find("\n\n", 1, true)
    local questions = text:sub(1, split)
    local isLong = split > MOST_BYTES_WITHOUT_YIELDING
    if isLong and task.run(stillHold, questions, task.pause) or not isLong and stillHold(questions) then
        local home, packages = load(text:sub(split + 1), "=boot-index", "t", {})()
        return home == HOME and packages
    end
end

-- A computer that has nothing but Grin needs no index.
local function holdsOnlyGrin()
    local list = QUESTIONS.l
    return not fs.exists(HOME .. "/grin.lock") and not fs.exists(HOME .. "/grin.json")
        and list(HOME .. "/packages") == "Team-CC-Corp" and list(HOME .. "/packages/Team-CC-Corp") == "Grin"
end

---Gives the installed packages, in tables of the caller's own. It writes a new index where it can, and never fails for
---lack of one.
---@param folder string the folder of Grin's records; there is an index only if Grin's own files lie there too
---@param readPackages fun(): table[], boolean? works the list out, and tells whether a record is damaged
---@return table[] packages
function bootIndex.list(folder, readPackages)
    local hasIndex = fs.combine(folder, "") == HOME
    if hasIndex then
        local isWhole, packages = pcall(readIfTrue)
        if isWhole and packages then
            return packages
        elseif holdsOnlyGrin() then
            return {}
        end
    end
    return require("engine.boot_index_writer").rebuild(folder, readPackages, hasIndex)
end

---Deletes the index, so that a change can use its space.
function bootIndex.discard()
    pcall(fs.delete, bootIndex.PATH)
end

return bootIndex
