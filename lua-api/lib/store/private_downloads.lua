-- Keeps `grin/private.txt`, the hashes of the downloads that needed a token. A lock does not tell those from public
-- ones, and a rednet server must not offer them unasked.
local disk = require("util.disk")
local tables = require("util.tables")
local transaction = require("store.transaction")

local privateDownloads = {}

local FILE = "private.txt"

---@param home string the folder of Grin's records
---@return table<string, true> hashes
function privateDownloads.read(home)
    local hashes = {}
    for sha256 in (disk.read(fs.combine(home, FILE)) or ""):gmatch("%x+") do
        hashes[sha256] = true
    end
    return hashes
end

---Adds to the record in a transaction. Nothing leaves it, since a mirror may later supply the same download.
---@param state State
---@param change Transaction
---@param incoming Incoming
function privateDownloads.plan(state, change, incoming)
    local hashes
    for entry, fetched in pairs(incoming) do
        if fetched.isPrivate then
            hashes = hashes or privateDownloads.read(state.home)
            hashes[entry.sha256] = true
        end
    end
    if hashes then
        transaction.addFile(change, fs.combine(state.home, FILE), table.concat(tables.keys(hashes), "\n") .. "\n")
    end
end

return privateDownloads
