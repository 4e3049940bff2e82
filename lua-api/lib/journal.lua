-- Makes a set of moves and deletions happen as one, even if the computer stops half-way.
-- The format is in docs/formats.md. The boot file carries a copy of this module, so it requires nothing.
local journal = {}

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
    for step, from, to in text:gmatch("(%l+)\t([^\t\n]+)\t?([^\n]*)\n") do
        if step == "delete" then
            fs.delete(from)
        elseif fs.exists(from) and (step == "put" or not fs.exists(to)) then
            fs.delete(to)
            fs.move(from, to)
        end
        if pause then
            pause()
        end
    end
    fs.delete(path)
end

---Finishes the change that is staged in a folder, or discards it if it never got its journal.
---@param folder string such as "grin/.change"
function journal.recover(folder)
    if fs.exists(folder) then
        journal.play(folder .. "/journal")
        journal.play(folder .. "/rollback")
        fs.delete(folder)
    end
end

return journal
