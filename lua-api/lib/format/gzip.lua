-- Reads gzip (RFC 1952), within the limit on unpacked bytes.
local errors = require("errors")
local hash = require("format.hash")
local inflate = require("format.inflate")
local limits = require("model.limits")

local gzip = {}

local MAGIC = "\31\139"
local DEFLATE_METHOD = "\8"
local HEADER_SIZE = 10
local TRAILER_SIZE = 8
local HAS_HEADER_CRC = 2
local HAS_EXTRA = 4
local HAS_NAME = 8
local HAS_COMMENT = 16

local function check(isSound)
    if not isSound then
        errors.raise(errors.BAD_ARCHIVE, "the gzip is damaged or cut short")
    end
end

-- The position of the compressed data of the member that starts at `position`.
local function skipHeader(data, position)
    check(data:sub(position, position + 2) == MAGIC .. DEFLATE_METHOD)
    check(position + HEADER_SIZE + TRAILER_SIZE - 1 <= #data)
    local flags = data:byte(position + 3)
    position = position + HEADER_SIZE
    if bit32.btest(flags, HAS_EXTRA) then
        position = position + 2 + string.unpack("<I2", data, position)
    end
    for _, hasText in ipairs({ HAS_NAME, HAS_COMMENT }) do
        if bit32.btest(flags, hasText) then
            local terminator = data:find("\0", position, true)
            check(terminator)
            position = terminator + 1
        end
    end
    if bit32.btest(flags, HAS_HEADER_CRC) then
        position = position + 2
    end
    return position
end

---The contents of a gzip file, all its members joined.
---@param data string
---@param skipCrc boolean?
---@return string
function gzip.read(data, skipCrc)
    local members = {}
    local position = 1
    local totalSize = 0
    repeat
        local member, trailer = inflate.raw(data, skipHeader(data, position))
        position = trailer + TRAILER_SIZE
        check(position - 1 <= #data)
        check(skipCrc or string.unpack("<I4", data, trailer) == hash.crc32(member))
        members[#members + 1] = member
        totalSize = totalSize + #member
        limits.check("unpackedBytes", totalSize)
    until data:sub(position, position + 1) ~= MAGIC
    return table.concat(members)
end

return gzip
