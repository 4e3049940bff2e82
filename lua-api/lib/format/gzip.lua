-- Reads gzip (RFC 1952).
local hash = require("format.hash")
local inflate = require("format.inflate")
local util = require("util")

local gzip = {}

local function damaged()
    util.fail("the gzip is damaged or cut short")
end

---The contents of a gzip file, all its members joined.
---@param data string
---@param unchecked boolean? skip the CRC
---@return string
function gzip.read(data, unchecked)
    local members, at, total = {}, 1, 0
    repeat
        if data:sub(at, at + 2) ~= "\31\139\8" or at + 17 > #data then
            damaged()
        end
        local flags = data:byte(at + 3)
        at = at + 10
        if bit32.btest(flags, 4) then
            at = at + 2 + string.unpack("<I2", data, at)
        end
        for flag = 8, 16, 8 do
            if bit32.btest(flags, flag) then
                at = (data:find("\0", at, true) or damaged()) + 1
            end
        end
        local member
        member, at = inflate.raw(data, at + bit32.band(flags, 2))
        if at + 7 > #data or not unchecked and string.unpack("<I4", data, at) ~= hash.crc32(member) then
            damaged()
        end
        members[#members + 1], at, total = member, at + 8, total + #member
        util.limit("unpackedBytes", total)
    until data:sub(at, at + 1) ~= "\31\139"
    return table.concat(members)
end

return gzip
