-- Keeps an installer's script in its package's folder, with the script that it replaced. An author puts each new script
-- at the same address, and the portable engine has no cache, so `undo` and `verify --repair` could not get them again.
local checksums = require("store.checksums")
local disk = require("util.disk")

local keptScripts = {}

local PREFIX = "/.script-"
-- The scripts are kept only on a disk that then still has this many bytes free.
local SPARE_BYTES = 50000

-- By the folder of a package that is about to run: its scripts' texts by their hashes. False stands for its own.
local wanted = {}

---@param state State
---@param name string a package's
---@param sha256 string?
---@return string? script
function keptScripts.read(state, name, sha256)
    local path = sha256 and fs.find(state.packages .. name .. "/*" .. PREFIX .. sha256)[1]
    return path and disk.read(path)
end

---Notes which scripts a package is to keep. Call it before the change takes the earlier package away.
---@param state State
---@param entry LockEntry
---@param earlier LockEntry? the one that it replaces
function keptScripts.prepare(state, entry, earlier)
    local scripts = {}
    if earlier and earlier.sha256 then
        scripts[earlier.sha256] = keptScripts.read(state, earlier.name, earlier.sha256)
    end
    scripts[entry.sha256 or ""] = false
    wanted[fs.combine(state.packages, entry.id)] = scripts
end

---Writes them, once the installer has taken the room that it needs.
---@param root string the package's own folder
---@param script string its own
function keptScripts.write(root, script)
    for sha256, text in pairs(wanted[root] or {}) do
        text = text or script
        if fs.isDir(root) and disk.freeSpace(root) > #text + SPARE_BYTES then
            disk.write(root .. PREFIX .. sha256, text)
            checksums.write(root, checksums.compute(root))
        end
    end
    wanted[root] = nil
end

return keptScripts
