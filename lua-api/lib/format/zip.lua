-- Reads a zip through its central directory. Nothing is decompressed until it is asked for.
local hash = require("format.hash")
local inflate = require("format.inflate")
local task = require("task")
local util = require("util")

local zip = {}

---A file of an archive or a package.
---@class Entry
---@field path string a folder's ends with a slash
---@field size number
---@field link boolean?
---@field crc number? its CRC-32, if the archive has it; `read` checks it
---@field read fun(): string

---@param data string
---@return Entry[]
function zip.entries(data)
    local function damaged()
        util.fail("the zip is damaged or cut short")
    end

    -- The little-endian fields that follow a signature, at an offset that counts from 0.
    local function record(offset, signature, layout)
        local fields = { pcall(string.unpack, "<c" .. #signature .. layout, data, offset + 1) }
        if not fields[1] or fields[2] ~= signature then
            damaged()
        end
        return table.unpack(fields, 3)
    end

    local fromEnd = data:sub(-65557):reverse():find("\6\5KP", 19, true) or damaged()
    local ending = #data - fromEnd - 3
    local _, count, _, at = record(ending, "PK\5\6", "c6I2I4I4")
    if data:sub(ending - 19, ending - 16) == "PK\6\7" then
        _, count, _, at = record(select(2, record(ending - 20, "PK\6\7", "I4I4")), "PK\6\6", "c28I4c12I4")
    end
    util.limit("entries", count)

    local entries = {}
    for index = 1, count do
        local flags, method, _, crc, packed, size, nameLength, extraLength, commentLength, _, mode, offset =
            select(2, record(at, "PK\1\2", "I4I2I2I4I4I4I4I2I2I2c6I2I4"))
        local extra = at + 46 + nameLength
        local path = data:sub(at + 47, extra)
        at = extra + extraLength + commentLength

        -- Zip64 puts each number that did not fit into the extra field with id 1.
        local function wide(number)
            if number == 0xffffffff then
                number = record(extra, "", "I4")
                extra = extra + 8
            end
            return number
        end
        while extra < at - commentLength and record(extra, "", "I2") ~= 1 do
            extra = extra + 4 + record(extra + 2, "", "I2")
        end
        extra = extra + 4
        size, packed, offset = wide(size), wide(packed), wide(offset)

        local function read()
            if flags % 2 == 1 or method ~= 0 and method ~= 8 then
                util.fail("%s is encrypted or uses an unknown compression. Pack it as a plain zip.", path)
            end
            local _, skipName, skipExtra = record(offset, "PK\3\4", "c22I2I2")
            -- No checksum covers a name, but each is stored twice.
            if data:sub(offset + 31, offset + 30 + skipName):gsub("\\", "/") ~= path:gsub("\\", "/") then
                damaged()
            end
            local start = offset + 31 + skipName + skipExtra
            local contents = method == 0 and data:sub(start, start + packed - 1)
                or util.about(path, inflate.raw, data, start, size)
            if #contents ~= size or hash.crc32(contents) ~= crc then
                util.fail("%s is damaged: its CRC does not match", path)
            end
            return contents
        end
        entries[index] = { path = path, size = size, crc = crc, link = mode - mode % 4096 == 0xa000, read = read }
        task.pause()
    end
    return entries
end

return zip
