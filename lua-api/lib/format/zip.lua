-- Reads a zip through its central directory. Nothing is decompressed until it is asked for, and then it is checked
-- against its CRC. Offsets here count from 0, as in the format's specification.
local errors = require("errors")
local hash = require("format.hash")
local inflate = require("format.inflate")
local limits = require("model.limits")
local task = require("task")

local zip = {}

local END_RECORD_SIZE = 22
local LONGEST_COMMENT = 65535
local ZIP64_LOCATOR_SIZE = 20
local DIRECTORY_HEADER_SIZE = 46
local LOCAL_HEADER_SIZE = 30
local EXTRA_HEADER_SIZE = 4
local ZIP64_EXTRA_ID = 1
-- A number with this value did not fit, and is in the Zip64 extra field.
local IN_ZIP64_EXTRA = 0xffffffff
local STORED = 0
local DEFLATED = 8
local FILE_TYPE_MASK = 0xf000
local SYMBOLIC_LINK = 0xa000

local function raiseDamaged()
    errors.raise(errors.BAD_ARCHIVE, "the zip is damaged or cut short")
end

-- The little-endian fields that follow a signature. In a layout, `cN` is N bytes that the caller passes over.
---@return any ...
local function readRecord(data, offset, signature, layout)
    local results = { pcall(string.unpack, "<c" .. #signature .. layout, data, offset + 1) }
    local ok, foundSignature = results[1], results[2]
    if not ok or foundSignature ~= signature then
        raiseDamaged()
    end
    return table.unpack(results, 3)
end

-- How many entries the central directory has, and where it starts.
local function findDirectory(data)
    -- The end record is followed only by a comment, so its signature is searched for backwards.
    local fromEnd = data:sub(-END_RECORD_SIZE - LONGEST_COMMENT):reverse():find("\6\5KP", END_RECORD_SIZE - 3, true)
    if not fromEnd then
        raiseDamaged()
    end
    local endRecord = #data - fromEnd - 3
    local _, count, _, start = readRecord(data, endRecord, "PK\5\6", "c6I2I4I4")
    local locator = endRecord - ZIP64_LOCATOR_SIZE
    if data:sub(locator + 1, locator + 4) == "PK\6\7" then
        local _, zip64EndRecord = readRecord(data, locator, "PK\6\7", "I4I4")
        _, count, _, start = readRecord(data, zip64EndRecord, "PK\6\6", "c28I4c12I4")
    end
    return count, start
end

local function readZip64Numbers(data, header, extra, extraEnd)
    while extra < extraEnd and readRecord(data, extra, "", "I2") ~= ZIP64_EXTRA_ID do
        extra = extra + EXTRA_HEADER_SIZE + readRecord(data, extra + 2, "", "I2")
    end
    local position = extra + EXTRA_HEADER_SIZE
    for _, field in ipairs({ "size", "packedSize", "offset" }) do
        if header[field] == IN_ZIP64_EXTRA then
            header[field] = readRecord(data, position, "", "I4")
            position = position + 8
        end
    end
end

local function readContents(data, entry, header)
    local isEncrypted = header.flags % 2 == 1
    if isEncrypted or (header.method ~= STORED and header.method ~= DEFLATED) then
        errors.raise(errors.BAD_ARCHIVE, "%s is encrypted or uses an unknown compression. Pack it as a plain zip.",
            header.name)
    end
    local _, nameLength, extraLength = readRecord(data, header.offset, "PK\3\4", "c22I2I2")
    local nameStart = header.offset + LOCAL_HEADER_SIZE
    -- No checksum covers a name, but each is stored twice.
    if data:sub(nameStart + 1, nameStart + nameLength):gsub("\\", "/") ~= header.name:gsub("\\", "/") then
        raiseDamaged()
    end
    local start = nameStart + nameLength + extraLength
    local contents
    if header.method == STORED then
        contents = data:sub(start + 1, start + header.packedSize)
    else
        contents = errors.about(header.name, inflate.raw, data, start + 1, entry.size)
    end
    if #contents ~= entry.size or hash.crc32(contents) ~= entry.crc then
        errors.raise(errors.BAD_ARCHIVE, "%s is damaged: its CRC does not match", header.name)
    end
    return contents
end

-- The entry whose directory header is at `position`, and the position of the next.
local function readEntry(data, position)
    local _, flags, method, _, crc, packedSize, size, nameLength, extraLength, commentLength, _, mode, offset =
        readRecord(data, position, "PK\1\2", "I4I2I2I4I4I4I4I2I2I2c6I2I4")
    local extra = position + DIRECTORY_HEADER_SIZE + nameLength
    local name = data:sub(extra - nameLength + 1, extra)
    local header = {
        name = name, flags = flags, method = method, size = size, packedSize = packedSize, offset = offset,
    }
    readZip64Numbers(data, header, extra, extra + extraLength)
    local entry = { path = name, size = header.size, crc = crc }
    entry.link = bit32.band(mode, FILE_TYPE_MASK) == SYMBOLIC_LINK
    function entry.read()
        return readContents(data, entry, header)
    end
    return entry, extra + extraLength + commentLength
end

---@param data string
---@return Entry[] entries folders among them, with their paths as the zip has them
function zip.entries(data)
    local count, position = findDirectory(data)
    limits.check("entries", count)
    local entries = {}
    for index = 1, count do
        entries[index], position = readEntry(data, position)
        task.pause()
    end
    return entries
end

return zip
