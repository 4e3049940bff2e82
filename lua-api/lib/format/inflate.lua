-- Decompresses DEFLATE (RFC 1951), stopping at a limit on the result, and raising an error for any damaged stream.
--
-- It is written for speed. Unread bits wait in a plain number, `buffer`, of which `held` are valid: `buffer % 2^n`
-- peeks at n of them and a division drops them, which is cheaper than calls into bit32. Output gathers as byte values
-- in `out`, where a match can copy from it, and becomes text a window at a time. The build writes the numeric constants
-- in place, so their names cost nothing.
local errors = require("errors")
local limits = require("model.limits")
local task = require("task")

local inflate = {}

local WINDOW = 32768
-- A code of up to this many bits is decoded by one look into a table of FAST_SIZE entries.
local FAST_BITS = 9
local FAST_SIZE = 512
local LONGEST_CODE = 15
local END_OF_BLOCK = 256
local STORED_BLOCK = 0
local FIXED_BLOCK = 1
local DYNAMIC_BLOCK = 2
-- The most bits that a code and its extra bits take, for a length and for a distance.
local LENGTH_BITS = 20
local DISTANCE_BITS = 28
local LAST_LENGTH_WITHOUT_EXTRA_BITS = 264
local CODE_LENGTH_ORDER = "\16\17\18\0\8\7\9\6\10\5\11\4\12\3\13\2\14\1\15"

local POWER = {}
for bits = 0, DISTANCE_BITS do
    POWER[bits] = 2 ^ bits
end

-- For each length or distance symbol, the smallest value that it stands for and how many extra bits follow.
local function ranges(first, last, base, group)
    local bases, extras = {}, {}
    for symbol = first, last do
        bases[symbol], extras[symbol] = base, math.max(math.floor((symbol - first) / group) - 1, 0)
        base = base + POWER[extras[symbol]]
    end
    return bases, extras
end
local LENGTH_BASE, LENGTH_EXTRA = ranges(257, 284, 3, 4)
local DISTANCE_BASE, DISTANCE_EXTRA = ranges(0, 29, 1, 2)
LENGTH_BASE[285], LENGTH_EXTRA[285] = 258, 0

-- Copies forwards within one list. The older versions of the game lack the far quicker `table.move`.
local moveWithin = table.move or function(list, first, last, to)
    for index = first, last do
        list[to + index - first] = list[index]
    end
end

local function damaged()
    errors.raise(errors.BAD_ARCHIVE, "its compressed data is damaged or cut short")
end

-- A Huffman code from `count` code lengths after `offset`, as a table of its symbols. A short code is found at 1 + the
-- next FAST_BITS bits, a long one at 2^length + its own bits. The second table gives each symbol's length.
local function huffman(lengths, offset, count)
    local code, widths, byLength = { false }, {}, {}
    for length = 1, LONGEST_CODE do
        byLength[length] = {}
    end
    for symbol = 0, count - 1 do
        local length = lengths[offset + symbol + 1]
        if length > 0 then
            local symbols = byLength[length]
            symbols[#symbols + 1] = symbol
            widths[symbol] = length
        end
    end
    -- Codes arrive highest bit first, so they are counted up with their bits reversed.
    local reversed, full = 0, false
    for length = 1, LONGEST_CODE do
        local size = POWER[length]
        local first = size
        if length <= FAST_BITS then
            -- The shorter codes do not depend on the new bit, so the table doubles by repeating itself.
            moveWithin(code, 1, size / 2, size / 2 + 1)
            first = 1
        end
        for _, symbol in ipairs(byLength[length]) do
            if full then
                damaged()
            end
            code[first + reversed] = symbol
            local place = size / 2
            while place >= 1 and reversed >= place do
                reversed, place = reversed - place, place / 2
            end
            reversed, full = reversed + place, place < 1
        end
    end
    return code, widths
end

---@param data string
---@param at number where the stream starts
---@param limit number? stop once the result is longer than this; by default, the limit on unpacked bytes applies
---@param history string? the text before the result, which the stream may refer back to
---@return string result
---@return number next the position after the stream
function inflate.raw(data, at, limit, history)
    local byte, unpack, move, power = string.byte, string.unpack, moveWithin, POWER
    local lastWholeRefill = #data - 2
    local buffer, held = 0, 0
    -- `out` has `count` bytes, of which the first `flushed` are in `pieces` already.
    local out = { byte(history or "", 1, -1) }
    local count = #out
    local flushed = count
    local flushAt = count + WINDOW
    local pieces = {}
    local total = 0

    -- Reading runs a little ahead, so a few zeros may follow the data before it counts as cut.
    local function refill()
        local a, b, c = byte(data, at, at + 2)
        if not c then
            if at >= #data + 8 then
                damaged()
            end
            a, b, c = a or 0, b or 0, 0
        end
        buffer = buffer + (a + b * 256 + c * 65536) * power[held]
        at, held = at + 3, held + 24
    end

    local function bits(width)
        if held < width then
            refill()
        end
        local value = buffer % power[width]
        buffer, held = (buffer - value) / power[width], held - width
        return value
    end

    local function longCode(code)
        for length = FAST_BITS + 1, LONGEST_CODE do
            local symbol = code[power[length] + buffer % power[length]]
            if symbol then
                return symbol
            end
        end
        damaged()
    end

    -- Turns the new bytes into text. Returns whether there are too many.
    local function flush()
        for from = flushed + 1, count, 4096 do
            pieces[#pieces + 1] = string.char(table.unpack(out, from, math.min(from + 4095, count)))
        end
        total = total + count - flushed
        if count > 8 * WINDOW then
            move(out, count - WINDOW + 1, count, 1)
            count = WINDOW
        end
        flushed, flushAt = count, count + WINDOW
        task.pause()
        if limit then
            return total > limit
        end
        limits.check("unpackedBytes", total)
        return false
    end

    local function readCodes(fixed)
        local lengths, literals, distances = {}, 288, 30
        if fixed then
            -- These lengths are given by section 3.2.6 of the RFC.
            for symbol = 0, 317 do
                local length = (symbol < 144 or symbol > 279) and 8 or symbol < 256 and 9 or 7
                lengths[symbol + 1] = symbol < literals and length or 5
            end
        else
            literals, distances = bits(5) + 257, bits(5) + 1
            local given = bits(4) + 4
            for index = 1, 19 do
                lengths[byte(CODE_LENGTH_ORDER, index) + 1] = index <= given and bits(3) or 0
            end
            local code, widths = huffman(lengths, 0, 19)
            lengths = {}
            while #lengths < literals + distances do
                if held < 7 then
                    refill()
                end
                local length, times = code[buffer % FAST_SIZE + 1] or damaged(), 1
                bits(widths[length])
                -- Symbol 16 repeats the last length, and 17 and 18 give a short and a long run of zeros.
                if length == 16 then
                    length, times = lengths[#lengths] or damaged(), bits(2) + 3
                elseif length > 16 then
                    length, times = 0, length == 17 and bits(3) + 3 or bits(7) + 11
                end
                for _ = 1, times do
                    lengths[#lengths + 1] = length
                end
            end
        end
        local literalCode, literalWidths = huffman(lengths, 0, literals)
        return literalCode, literalWidths, huffman(lengths, literals, distances)
    end

    local function readStored()
        bits(held % 8)
        local length = bits(16)
        if bits(16) ~= 0xffff - length then
            damaged()
        end
        at, buffer, held = at - held / 8, 0, 0
        for index = 1, length do
            out[count + index] = byte(data, at + index - 1) or damaged()
        end
        at, count = at + length, count + length
    end

    repeat
        local isLastBlock = bits(1) == 1
        local kind = bits(2)
        local literals, literalWidths, distances, distanceWidths
        local lengthBase, distanceBase, distanceExtra = LENGTH_BASE, DISTANCE_BASE, DISTANCE_EXTRA
        if kind == STORED_BLOCK then
            readStored()
        elseif kind == FIXED_BLOCK or kind == DYNAMIC_BLOCK then
            literals, literalWidths, distances, distanceWidths = readCodes(kind == FIXED_BLOCK)
        else
            damaged()
        end
        -- Nearly all the time is spent here, so this loop takes its bits without calls.
        while literals do
            if held < LENGTH_BITS then
                if at <= lastWholeRefill then
                    local more
                    more, at = unpack("<I3", data, at)
                    buffer = buffer + more * power[held]
                    held = held + 24
                else
                    refill()
                end
            end
            local symbol = literals[buffer % FAST_SIZE + 1] or longCode(literals)
            local width = literalWidths[symbol]
            local size = power[width]
            buffer = (buffer - buffer % size) / size
            held = held - width
            if symbol < END_OF_BLOCK then
                count = count + 1
                out[count] = symbol
            elseif symbol > END_OF_BLOCK then
                local length = lengthBase[symbol] or damaged()
                if symbol > LAST_LENGTH_WITHOUT_EXTRA_BITS then
                    length = length + bits(LENGTH_EXTRA[symbol])
                end
                while held < DISTANCE_BITS do
                    if at <= lastWholeRefill then
                        local more
                        more, at = unpack("<I3", data, at)
                        buffer = buffer + more * power[held]
                        held = held + 24
                    else
                        refill()
                    end
                end
                symbol = distances[buffer % FAST_SIZE + 1] or longCode(distances)
                width = distanceWidths[symbol]
                -- The distance's code and its extra bits are taken in one step, and then parted.
                local taken = width + (distanceExtra[symbol] or damaged())
                size = power[taken]
                local both = buffer % size
                buffer = (buffer - both) / size
                held = held - taken
                size = power[width]
                local distance = distanceBase[symbol] + (both - both % size) / size
                local before = count - distance
                if before < 0 then
                    damaged()
                elseif distance >= length then
                    move(out, before + 1, before + length, count + 1)
                else
                    for index = count + 1, count + length do
                        out[index] = out[index - distance]
                    end
                end
                count = count + length
            else
                break
            end
            if count > flushAt and flush() then
                break
            end
        end
    until flush() or isLastBlock
    at = at - math.floor(held / 8)
    if at > #data + 1 then
        damaged()
    end
    return table.concat(pieces), at
end

return inflate
