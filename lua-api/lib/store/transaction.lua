-- Writes, moves and deletions that happen together or not at all. One is described first, so that its cost is known
-- before anything is written. No target may lie inside another.
local journal = require("journal")
local sums = require("store.sums")
local task = require("task")
local util = require("util")

local transaction = {}

---@class Transaction
---@field stage string the folder that it is staged in
---@field writes {path: string, contents: string?, files: Entry[]?, copies: Entry[]?}[] a file, or a package's folder:
---  the files that Grin installs and records, and the user's that go over them
---@field rescues {from: string, to: string}[] moves out of what is replaced or deleted, to where nothing is
---@field deletions string[]

---@param home string
---@return Transaction
function transaction.new(home)
    return { stage = fs.combine(home, ".change"), writes = {}, rescues = {}, deletions = {} }
end

---Adds a file, unless it is so already.
---@param change Transaction
---@param path string
---@param contents string
function transaction.write(change, path, contents)
    if util.read(path) ~= contents then
        table.insert(change.writes, { path = path, contents = contents })
    end
end

-- The folders that are missing above a path, highest first. A file in their place would stop the journal for good.
local function missingParents(path)
    return util.map(util.split(path, "()/"), function(slash)
        local parent = path:sub(1, slash - 1)
        if util.isFile(parent) then
            util.fail("/%s is a file, and Grin needs a folder there. Rename it.", parent)
        end
        return not fs.exists(parent) and parent
    end)
end

-- Before CC:Tweaked 1.102, a move is a copy and then a deletion, and needs the space for that.
local function movesCopy()
    return tonumber(_HOST:match("^ComputerCraft 1%.(%d+)") or 0) < 102
end

-- The journal, the steps that take it back if there need to be any, and the folders that the change makes.
local function steps(change, reversible)
    local forward, back, unwritten, parents = {}, {}, {}, {}
    local function add(list, ...)
        list[#list + 1] = table.concat({ ... }, "\t") .. "\n"
    end
    local rescued = {}
    for _, rescue in ipairs(change.rescues) do
        add(forward, "keep", rescue.from, rescue.to)
        rescued[rescue.from] = true
        util.append(parents, missingParents(rescue.to))
    end
    local madeForRescues = util.unique(parents)
    local function replace(target, staged)
        local missing = missingParents(target)
        if not fs.exists(target) then
            add(back, "delete", missing[1] or target)
        elseif reversible and not rescued[target] then
            local parked = change.stage .. "/old-" .. #forward
            add(forward, "keep", target, parked)
            add(back, "put", parked, target)
        end
        if staged then
            add(forward, "put", staged, target)
            util.append(parents, missing)
        else
            add(forward, "delete", target)
        end
    end
    for index, write in ipairs(change.writes) do
        -- There a new package is written where it belongs, and deleted again unless the journal gets written.
        write.inPlace = movesCopy() and write.files and not fs.exists(write.path)
        if write.inPlace then
            local missing = missingParents(write.path)
            add(reversible and back or unwritten, "delete", missing[1] or write.path)
            util.append(parents, missing)
        else
            replace(write.path, change.stage .. "/" .. index)
        end
        if write.files then
            replace(write.path .. ".sums", change.stage .. "/" .. index .. ".sums")
        end
        task.pause()
    end
    util.map(util.filter(change.deletions, fs.exists), replace)
    for _, rescue in ipairs(change.rescues) do
        add(back, "put", rescue.to, rescue.from)
    end
    for _, folder in ipairs(madeForRescues) do
        add(back, "delete", folder)
    end
    if unwritten[1] then
        table.insert(forward, 1, "delete\t" .. change.stage .. "/rollback\n")
    end
    back = reversible and back or unwritten[1] and unwritten
    return table.concat(forward), back and table.concat(back), util.unique(parents)
end

---The free space that a change needs while the old files are still there.
---@param change Transaction
---@param reversible boolean?
---@return number bytes
function transaction.space(change, reversible)
    local forward, back, parents = steps(change, reversible)
    local total, largest = 500 * (#parents + 1) + math.max(#forward, 500) + (back and math.max(#back, 500) or 0), 0
    for _, write in ipairs(change.writes) do
        local record = 0
        for _, file in ipairs(write.files or {}) do
            record = record + #("%08x %d %s\n"):format(0, file.size, file.path)
        end
        local cost = write.contents and math.max(#write.contents, 500)
            or 500 + util.cost(write.files or {}) + util.cost(write.copies) + math.max(record, 500)
        total, largest = total + cost, math.max(largest, write.inPlace and record + 500 or cost)
    end
    return total + (movesCopy() and math.max(largest, #forward) or 0)
end

local function stage(change, progress)
    for index, write in ipairs(change.writes) do
        local place, record = change.stage .. "/" .. index, {}
        local staged = write.inPlace and write.path or place
        if write.contents then
            util.write(staged, write.contents)
        else
            progress("Unpacking " .. write.label)
            fs.makeDir(staged)
            for _, file in ipairs(write.files or {}) do
                local contents = util.about(write.label, file.read)
                util.write(staged .. "/" .. file.path, contents)
                record[file.path] = sums.of(file, contents)
                task.pause()
            end
            for _, file in ipairs(write.copies) do
                util.write(staged .. "/" .. file.path, file.read())
                task.pause()
            end
            if write.files then
                util.write(place .. ".sums", sums.text(record))
            end
        end
    end
end

---Carries a change out. If it raises, `journal.recover` puts the disk right.
---@param change Transaction
---@param progress fun(text: string)
---@param trial function? work on the changed disk, whose failure takes the change back
function transaction.commit(change, progress, trial)
    local forward, back = steps(change, trial ~= nil)
    if forward == "" then
        return
    end
    local function place(name, text)
        util.write(change.stage .. "/new", text)
        fs.move(change.stage .. "/new", change.stage .. "/" .. name)
    end
    if back then
        place("rollback", back)
    end
    stage(change, progress)
    place("journal", forward)
    journal.play(change.stage .. "/journal", task.pause)
    if trial then
        trial()
        fs.delete(change.stage .. "/rollback")
    end
    fs.delete(change.stage)
end

return transaction
