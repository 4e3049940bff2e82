-- Describes the download of a file, and opens a download's bytes as entries once they have passed their hash.
local archive = require("format.archive")
local entries = require("format.entries")
local hash = require("format.hash")

local downloads = {}

---An archive if its name promises one; otherwise a single file, until its bytes say more.
---@param url string? nil for a file on the disk
---@param fileName string
---@return Download
function downloads.ofFile(url, fileName)
    if archive.hasArchiveName(fileName) then
        return { kind = "asset", url = url }
    end
    return { kind = "file", url = url, file = fileName }
end

local function open(data, download, needsHash, pinnedHash, path)
    local name = download.file or (download.url or path):match("([^/?]*)[^/]*$")
    archive.checkIsFile(data, name)
    if download.kind == "text" then
        data = data:gsub("\r\n", "\n")
    end
    local isGenerated = download.kind == "source"
    local sha256
    if needsHash and not isGenerated then
        sha256 = hash.sha256(data)
        hash.verify(sha256, download.sha256)
        hash.verify(sha256, pinnedHash)
    end
    if download.file then
        return { entries.of(name, data) }, sha256
    end
    return archive.read(data, name, isGenerated), sha256
end

---@param data string
---@param download Download
---@param pinnedHash string? a hash that the user gave
---@param path string? where it is, if it has no address
---@return Entry[] entries
---@return string? sha256 nil for a generated archive, whose bytes may change and whose hash is that of its files
function downloads.open(data, download, pinnedHash, path)
    return open(data, download, true, pinnedHash, path)
end

---For a caller that writes no lock. Hashing takes half of the time, so it is left out where the source lists no hash to
---compare with.
---@param data string
---@param download Download
---@return Entry[]
function downloads.openWithoutLocking(data, download)
    return (open(data, download, download.sha256))
end

return downloads
