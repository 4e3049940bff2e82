-- Plays a journal: a list of moves and deletions that happen as one, even if the computer stops half-way. A journal can
-- be played again from its start at any point, with the same result. docs/reference/formats.md has the format.
--
-- The boot file carries a copy of this module and runs it before Grin's own files are whole, so it requires nothing.
local journal = {}

-- `delete` removes a path, `put` moves one over its target, and `keep` moves one only to where nothing is.
local function playStep(verb, from, to)
    if verb == "delete" then
        fs.delete(from)
    elseif fs.exists(from) and (verb == "put" or not fs.exists(to)) then
        fs.delete(to)
        fs.move(from, to)
    end
end

---Plays the steps in a file, if it exists, then deletes it.
---@param path string
---@param pause function? called between steps
function journal.play(path, pause)
    local file = fs.open(path, "rb")
    if not file then
        return
    end
    local text = file.readAll() or ""
    file.close()
    for verb, from, to in text:gmatch("(%l+)\t([^\t\n]+)\t?([^\n]*)\n") do
        playStep(verb, from, to)
        if pause then
            pause()
        end
    end
    fs.delete(path)
end

---Puts the disk right after an interrupted transaction. One that got its journal is finished, and then taken back if
---its rollback is still there. One that never got its journal is discarded.
---@param folder string where it was staged, such as "grin/.change"
function journal.recover(folder)
    if fs.exists(folder) then
        journal.play(folder .. "/journal")
        journal.play(folder .. "/rollback")
        fs.delete(folder)
    end
end

return journal
