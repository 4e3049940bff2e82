-- Decompresses DEFLATE (RFC 1951), stopping at a limit on the result, and raising an error for any damaged stream.
--
-- It is written for speed. Unread bits wait in a plain number: `buffer % 2^n` peeks at n of them and a division drops
-- them, which is cheaper than calls into bit32. So a count of n bits is kept as 2^n, which is called their *size* here.
-- Output gathers as byte values, where a match can copy from it, and becomes text a window at a time. The build writes
-- the numeric constants in place, so their names cost nothing.
local errors = require("errors")
local limits = require("model.limits")
local task = require("task")

local inflate = {}

---@class InflateStream
---@field data string
---@field at number the position of the first byte that is not in `buffer` yet
---@field buffer number the unread bits, the next one lowest
---@field held number the size of the bits in `buffer`
---@field out number[] the latest bytes of the result
---@field count number how many of those are valid

---@class HuffmanCode
---@field symbols table<number, number|false> a short code's by the next FAST_BITS bits, a long one's by its size + bits
---@field sizes table<number, number> by symbol, the size of its code
---@field bits table<number, number> by symbol, its code as it stands in the buffer

local WINDOW = 32768
-- A code of up to this many bits is decoded by one look into a table of FAST_SIZE entries.
local FAST_BITS = 9
local FAST_SIZE = 512
local LONGEST_CODE = 15
local END_OF_BLOCK = 256
local STORED_BLOCK = 0
local FIXED_BLOCK = 1
local DYNAMIC_BLOCK = 2
-- The buffer is filled three bytes at a time.
local REFILL_SIZE = 0x1000000
-- The largest size of a code with its extra bits: 20 bits for a length, and 28 for a distance.
local LENGTH_SIZE = 0x100000
local DISTANCE_SIZE = 0x10000000
local LAST_LENGTH_WITHOUT_EXTRA_BITS = 264
local CODE_LENGTH_ORDER = "\16\17\18\0\8\7\9\6\10\5\11\4\12\3\13\2\14\1\15"

-- For each length or distance symbol, the smallest value that it stands for and the size of the extra bits that follow.
local function ranges(first, last, base, group)
    local bases, extras = {}, {}
    for symbol = first, last do
        bases[symbol], extras[symbol] = base, 2 ^ math.max(math.floor((symbol - first) / group) - 1, 0)
        base = base + extras[symbol]
    end
    return bases, extras
end
local LENGTH_BASE, LENGTH_EXTRA = ranges(257, 284, 3, 4)
local DISTANCE_BASE, DISTANCE_EXTRA = ranges(0, 29, 1, 2)
LENGTH_BASE[285], LENGTH_EXTRA[285] = 258, 1

-- Copies forwards within one list. The older versions of the game lack the far quicker `table.move`.
local moveWithin = table.move or function(list, first, last, to)
    for index = first, last do
        list[to + index - first] = list[index]
    end
end

local function damaged()
    errors.raise(errors.BAD_ARCHIVE, "its compressed data is damaged or cut short")
end

---@param lengths number[] the length of each symbol's code, of which `count` are taken after the first `offset`
---@param offset number
---@param count number
---@return HuffmanCode
local function huffman(lengths, offset, count)
    local symbols, sizes, bits, byLength = { [0] = false }, {}, {}, {}
    for length = 1, LONGEST_CODE do
        byLength[length] = {}
    end
    for symbol = 0, count - 1 do
        -- A table without gaps is quicker to read.
        sizes[symbol], bits[symbol] = 0, 0
        local alike = byLength[lengths[offset + symbol + 1]]
        if alike then
            alike[#alike + 1] = symbol
        end
    end
    -- Codes arrive highest bit first, so they are counted up with their bits reversed.
    local reversed, place = 0, 1
    for length, alike in ipairs(byLength) do
        local size = 2 ^ length
        local first = size
        if length <= FAST_BITS then
            -- The shorter codes do not depend on the new bit, so the table doubles by repeating itself.
            moveWithin(symbols, 0, size / 2 - 1, size / 2)
            first = 0
        end
        for index = 1, #alike do
            -- The count has overflowed, so there are more symbols than codes.
            if place < 1 then
                damaged()
            end
            local symbol = alike[index]
            symbols[first + reversed], sizes[symbol], bits[symbol] = symbol, size, reversed
            place = size / 2
            while place >= 1 and reversed >= place do
                reversed, place = reversed - place, place / 2
            end
            reversed = reversed + place
        end
    end
    return { symbols = symbols, sizes = sizes, bits = bits }
end

local function longSymbol(symbols, buffer)
    for length = FAST_BITS + 1, LONGEST_CODE do
        local size = 2 ^ length
        local symbol = symbols[size + buffer % size]
        if symbol then
            return symbol
        end
    end
    damaged()
end

-- Does what `string.unpack` does, but also near the end. Reading runs a little ahead, so a few zeros may follow the
-- data before it counts as cut.
local function unpackPadded(layout, data, at)
    if at >= #data + 8 then
        damaged()
    end
    return string.unpack(layout, data:sub(at, at + 2) .. "\0\0\0"), at + 3
end

---@param stream InflateStream
---@param size number that of the bits to take; with 1, the buffer is only filled
---@return number
local function take(stream, size)
    local value = stream.buffer % size
    stream.buffer, stream.held = (stream.buffer - value) / size, stream.held / size
    if stream.held < LENGTH_SIZE then
        local more, at = unpackPadded("<I3", stream.data, stream.at)
        stream.buffer, stream.held, stream.at = stream.buffer + more * stream.held, stream.held * REFILL_SIZE, at
    end
    return value
end

-- Drops the rest of the current byte, and gives the buffer's whole bytes back to the data.
local function emptyBuffer(stream)
    while stream.held >= 256 do
        stream.held, stream.at = stream.held / 256, stream.at - 1
    end
    stream.buffer, stream.held = 0, 1
    if stream.at > #stream.data + 1 then
        damaged()
    end
end

local function readStored(stream)
    emptyBuffer(stream)
    local data, out, count, at = stream.data, stream.out, stream.count, stream.at
    local length, inverse = string.unpack("<I2I2", data:sub(at, at + 3) .. "\0\0\0\0")
    if length + inverse ~= 0xffff then
        damaged()
    end
    for index = 1, length do
        out[count + index] = data:byte(at + 3 + index) or damaged()
    end
    stream.at, stream.count = at + 4 + length, count + length
end

-- The two codes that a block's header gives: that of literals and lengths, and that of distances.
local function readCodes(stream, isFixed)
    local lengths, literals, distances = {}, 288, 30
    if isFixed then
        -- These lengths are given by section 3.2.6 of the RFC.
        for symbol = 0, 317 do
            local length = (symbol < 144 or symbol > 279) and 8 or symbol < 256 and 9 or 7
            lengths[symbol + 1] = symbol < literals and length or 5
        end
    else
        literals, distances = take(stream, 2 ^ 5) + 257, take(stream, 2 ^ 5) + 1
        local given = take(stream, 2 ^ 4) + 4
        for index = 1, 19 do
            lengths[CODE_LENGTH_ORDER:byte(index) + 1] = index <= given and take(stream, 2 ^ 3) or 0
        end
        local code, count = huffman(lengths, 0, 19), 0
        lengths = {}
        while count < literals + distances do
            local length, times = code.symbols[stream.buffer % FAST_SIZE] or damaged(), 1
            take(stream, code.sizes[length])
            -- Symbol 16 repeats the last length, and 17 and 18 give a short and a long run of zeros.
            if length == 16 then
                length, times = lengths[count] or damaged(), take(stream, 2 ^ 2) + 3
            elseif length > 16 then
                length, times = 0, length == 17 and take(stream, 2 ^ 3) + 3 or take(stream, 2 ^ 7) + 11
            end
            for index = count + 1, count + times do
                lengths[index] = length
            end
            count = count + times
        end
    end
    return huffman(lengths, 0, literals), huffman(lengths, literals, distances)
end

---Decodes about a window of a block. Nearly all the time is spent here, so it uses only locals and makes few calls.
---@param stream InflateStream
---@param literalCode HuffmanCode
---@param distanceCode HuffmanCode
---@return boolean hasEnded
local function readSymbols(stream, literalCode, distanceCode)
    local data, at, buffer, held = stream.data, stream.at, stream.buffer, stream.held
    local out, count = stream.out, stream.count
    local literals, literalSizes, literalBits = literalCode.symbols, literalCode.sizes, literalCode.bits
    local distances, distanceSizes, distanceBits = distanceCode.symbols, distanceCode.sizes, distanceCode.bits
    local lengthBase, distanceBase, distanceExtra = LENGTH_BASE, DISTANCE_BASE, DISTANCE_EXTRA
    local unpack, move = string.unpack, moveWithin
    local lastWholeRefill, enough = #data - 2, count + WINDOW
    local symbol, more
    repeat
        if held < LENGTH_SIZE then
            more, at = (at <= lastWholeRefill and unpack or unpackPadded)("<I3", data, at)
            buffer = buffer + more * held
            held = held * REFILL_SIZE
        end
        symbol = literals[buffer % FAST_SIZE] or longSymbol(literals, buffer)
        local size = literalSizes[symbol]
        buffer = (buffer - literalBits[symbol]) / size
        held = held / size
        if symbol < END_OF_BLOCK then
            count = count + 1
            out[count] = symbol
        elseif symbol > END_OF_BLOCK then
            local length = lengthBase[symbol] or damaged()
            if symbol > LAST_LENGTH_WITHOUT_EXTRA_BITS then
                size = LENGTH_EXTRA[symbol]
                more = buffer % size
                buffer = (buffer - more) / size
                held = held / size
                length = length + more
            end
            while held < DISTANCE_SIZE do
                more, at = (at <= lastWholeRefill and unpack or unpackPadded)("<I3", data, at)
                buffer = buffer + more * held
                held = held * REFILL_SIZE
            end
            symbol = distances[buffer % FAST_SIZE] or longSymbol(distances, buffer)
            size = distanceSizes[symbol]
            local extraSize = distanceExtra[symbol] or damaged()
            buffer = (buffer - distanceBits[symbol]) / size
            more = buffer % extraSize
            buffer = (buffer - more) / extraSize
            held = held / size / extraSize
            local distance = distanceBase[symbol] + more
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
    until count > enough
    stream.at, stream.buffer, stream.held, stream.count = at, buffer, held, count
    return symbol == END_OF_BLOCK
end

---@param data string
---@param at number where the stream starts
---@param limit number? stop once the result is longer than this; by default, the limit on unpacked bytes applies
---@param history string? the text before the result, which the stream may refer back to
---@return string result
---@return number next the position after the stream
function inflate.raw(data, at, limit, history)
    local out = { string.byte(history or "", 1, -1) }
    local stream = { data = data, at = at, buffer = 0, held = 1, out = out, count = #out }
    -- The first `flushed` bytes of `out` are in `pieces` already.
    local pieces, flushed, total = {}, #out, 0

    -- Turns the new bytes into text. Returns whether there are too many.
    local function flush()
        local count = stream.count
        for from = flushed + 1, count, 4096 do
            pieces[#pieces + 1] = string.char(table.unpack(out, from, math.min(from + 4095, count)))
        end
        total = total + count - flushed
        if count > 8 * WINDOW then
            moveWithin(out, count - WINDOW + 1, count, 1)
            stream.count = WINDOW
        end
        flushed = stream.count
        task.pause()
        if limit then
            return total > limit
        end
        limits.check("unpackedBytes", total)
        return false
    end

    repeat
        take(stream, 1)
        local isLastBlock = take(stream, 2) == 1
        local kind = take(stream, 2 ^ 2)
        if kind == STORED_BLOCK then
            readStored(stream)
        elseif kind == FIXED_BLOCK or kind == DYNAMIC_BLOCK then
            local literalCode, distanceCode = readCodes(stream, kind == FIXED_BLOCK)
            repeat
                local hasEnded = readSymbols(stream, literalCode, distanceCode)
            until hasEnded or flush()
        else
            damaged()
        end
    until flush() or isLastBlock
    emptyBuffer(stream)
    return table.concat(pieces), stream.at
end

return inflate
