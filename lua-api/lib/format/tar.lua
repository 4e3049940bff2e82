-- Reads tar, with the long names of ustar, GNU and pax.
local task = require("task")
local util = require("util")

local tar = {}

---@param data string
---@return Entry[]
function tar.entries(data)
    local entries, at, longName = {}, 0, nil

    local function field(offset, length)
        return data:sub(at + offset + 1, at + offset + length):match("^[^%z]*")
    end
    local function octal(offset, length)
        return tonumber(field(offset, length):match("[0-7]+") or "0", 8)
    end

    while at == 0 or at < #data and data:sub(at + 1, at + 512) ~= ("\0"):rep(512) do
        -- The checksum counts its own eight bytes as spaces.
        local sum, size, kind = 256, octal(124, 12), field(156, 1)
        for index, value in ipairs({ data:byte(at + 1, at + 512) }) do
            sum = sum + ((index < 149 or index > 156) and value or 0)
        end
        if sum ~= octal(148, 8) or at + 512 + size > #data then
            util.fail("the tar archive is damaged or cut short")
        end
        local start = at + 513
        local function read()
            return data:sub(start, start + size - 1)
        end

        if kind == "L" then
            longName = field(512, size)
        elseif kind == "x" then
            longName = ("\n" .. read()):match("\n%d+ path=([^\n]*)") or longName
        elseif kind ~= "g" and kind ~= "K" then
            local prefix = field(257, 6) == "ustar" and field(345, 155) or ""
            local path = longName or (prefix == "" and "" or prefix .. "/") .. field(0, 100)
            entries[#entries + 1] = {
                path = kind == "5" and path .. "/" or path,
                size = size,
                link = kind:find("[^057]") ~= nil,
                read = read,
            }
            longName = nil
            util.limit("entries", #entries)
        end
        at = at + 512 + size + -size % 512
        task.pause()
    end
    return entries
end

return tar
