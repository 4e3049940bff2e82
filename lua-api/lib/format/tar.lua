-- Reads tar, with the long names of ustar, GNU and pax. Every header is checked against its checksum.
local errors = require("errors")
local limits = require("model.limits")
local tables = require("util.tables")
local task = require("task")

local tar = {}

local BLOCK_SIZE = 512
local END_BLOCK = ("\0"):rep(BLOCK_SIZE)
local CHECKSUM_OFFSET = 148
local CHECKSUM_LENGTH = 8

-- The type flags that matter here.
local GNU_LONG_NAME = "L"
local GNU_LONG_LINK = "K"
local PAX_HEADER = "x"
local PAX_GLOBAL_HEADER = "g"
local HARD_LINK = "1"
local SYMBOLIC_LINK = "2"
local FOLDER = "5"
local DEVICE = "[^057]"

local function textAt(block, offset, length)
    return block:sub(offset + 1, offset + length):match("^[^%z]*")
end

local function octalAt(block, offset, length)
    return tonumber(textAt(block, offset, length):match("[0-7]+") or "0", 8)
end

-- The sum of a header's bytes, in which the checksum's own count as spaces.
local function checksumOf(block)
    local sum = CHECKSUM_LENGTH * (" "):byte()
    for index, value in ipairs({ block:byte(1, BLOCK_SIZE) }) do
        if index <= CHECKSUM_OFFSET or index > CHECKSUM_OFFSET + CHECKSUM_LENGTH then
            sum = sum + value
        end
    end
    return sum
end

local function pathIn(block)
    local name = textAt(block, 0, 100)
    local magic = textAt(block, 257, 6)
    local prefix = textAt(block, 345, 155)
    if magic == "ustar" and prefix ~= "" then
        return prefix .. "/" .. name
    end
    return name
end

local function symbolicLink(path, target)
    local function read()
        return target
    end
    return { path = path, size = #target, link = true, read = read }
end

---@param data string
---@return Entry[] entries folders among them, with their paths as the archive has them
function tar.entries(data)
    local entries = {}
    local offset = 0
    -- A long name comes in a block of its own, before the header that it belongs to.
    local longName, longTarget
    local earlier = {}
    local block = data:sub(1, BLOCK_SIZE)
    repeat
        local size = octalAt(block, 124, 12)
        local typeFlag = textAt(block, 156, 1)
        local start = offset + BLOCK_SIZE
        if checksumOf(block) ~= octalAt(block, CHECKSUM_OFFSET, CHECKSUM_LENGTH) or start + size > #data then
            errors.raise(errors.BAD_ARCHIVE, "the tar archive is damaged or cut short")
        end
        local function read()
            return data:sub(start + 1, start + size)
        end

        if typeFlag == GNU_LONG_NAME then
            longName = textAt(data, start, size)
        elseif typeFlag == GNU_LONG_LINK then
            longTarget = textAt(data, start, size)
        elseif typeFlag == PAX_HEADER then
            longTarget = ("\n" .. read()):match("\n%d+ linkpath=([^\n]*)") or longTarget
            longName = ("\n" .. read()):match("\n%d+ path=([^\n]*)") or longName
        elseif typeFlag ~= PAX_GLOBAL_HEADER then
            local path = longName or pathIn(block)
            if typeFlag == FOLDER then
                path = path .. "/"
            end
            local target = longTarget or textAt(block, 157, 100)
            local entry = { path = path, size = size, device = typeFlag:find(DEVICE) ~= nil, read = read }
            if typeFlag == HARD_LINK then
                -- It is a second name for an earlier entry. If there is no such entry, it leads nowhere.
                entry = tables.merge(earlier[target] or symbolicLink(path, ""), { path = path })
            elseif typeFlag == SYMBOLIC_LINK then
                entry = symbolicLink(path, target)
            end
            entries[#entries + 1] = entry
            earlier[path] = entry
            longName, longTarget = nil, nil
            limits.check("entries", #entries)
        end
        offset = start + math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE
        block = data:sub(offset + 1, offset + BLOCK_SIZE)
        task.pause()
    until block == "" or block == END_BLOCK
    return entries
end

return tar
