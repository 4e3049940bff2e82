-- CRC-32 and SHA-256 of a string, pausing so that the computer stays alive. Both are written for speed: a call into
-- bit32 costs several times an addition, so they use arithmetic and locals where they can. Old installers call
-- `sha256`. Never remove or rename it.
local errors = require("errors")
local task = require("task")

local hash = {}

local bxor, band, rshift, rrotate = bit32.bxor, bit32.band, bit32.rshift, bit32.rrotate

local CRC_POLYNOMIAL = 0xedb88320
local CRC_BYTES_BETWEEN_PAUSES = 32768

-- CRC_TABLES[n][b] is the CRC of the byte b followed by n - 1 zero bytes, which lets one step take eight bytes.
local CRC_TABLES = {}
for slice = 1, 8 do
    local entries = {}
    for value = 0, 255 do
        local crc = value
        if slice == 1 then
            for _ = 1, 8 do
                crc = bxor(rshift(crc, 1), crc % 2 * CRC_POLYNOMIAL)
            end
        else
            crc = CRC_TABLES[slice - 1][value]
            crc = bxor(rshift(crc, 8), CRC_TABLES[1][crc % 256])
        end
        entries[value] = crc
    end
    CRC_TABLES[slice] = entries
end

---@param data string
---@return number
function hash.crc32(data)
    local t1, t2, t3, t4, t5, t6, t7, t8 = table.unpack(CRC_TABLES)
    local byte, xor = string.byte, bxor
    local crc = 0xffffffff
    local whole = #data - #data % 8
    for start = 1, whole, CRC_BYTES_BETWEEN_PAUSES do
        for at = start, math.min(start + CRC_BYTES_BETWEEN_PAUSES - 1, whole), 8 do
            local a, b, c, d, e, f, g, h = byte(data, at, at + 7)
            -- The first four bytes are mixed with the CRC so far, which is then split into bytes again.
            crc = xor(crc, ((d * 256 + c) * 256 + b) * 256 + a)
            a = crc % 256
            crc = (crc - a) / 256
            b = crc % 256
            crc = (crc - b) / 256
            c = crc % 256
            crc = xor(t8[a], t7[b], t6[c], t5[(crc - c) / 256], t4[e], t3[f], t2[g], t1[h])
        end
        task.pause()
    end
    for at = whole + 1, #data do
        crc = xor(rshift(crc, 8), t1[xor(crc, byte(data, at)) % 256])
    end
    return 0xffffffff - crc
end

-- SHA-256's constants are the fractions of the square and cube roots of the first primes.
local INITIAL, ROUND = {}, {}
for number = 2, 311 do
    local divisor = 2
    while number % divisor > 0 do
        divisor = divisor + 1
    end
    if divisor == number then
        ROUND[#ROUND + 1] = math.floor(number ^ (1 / 3) % 1 * 2 ^ 32)
        INITIAL[#ROUND] = math.floor(number ^ 0.5 % 1 * 2 ^ 32)
    end
end

---@param data string
---@return string hex
function hash.sha256(data)
    local xor, rotate, round = bxor, rrotate, ROUND
    local block = ">" .. ("I4"):rep(16)
    local state = { table.unpack(INITIAL, 1, 8) }
    local bits = #data * 8
    local length = string.pack(">I4I4", math.floor(bits / 2 ^ 32), bits % 2 ^ 32)
    data = data .. "\128" .. ("\0"):rep((55 - #data) % 64) .. length
    for at = 1, #data, 64 do
        local words = { string.unpack(block, data, at) }
        -- These words stay far below 2^53, and bit32 ignores what is above 2^32, so they need no reducing.
        for i = 17, 64 do
            local x, y = words[i - 15], words[i - 2]
            words[i] = words[i - 16] + words[i - 7] + xor(rotate(x, 7), rotate(x, 18), rshift(x, 3))
                + xor(rotate(y, 17), rotate(y, 19), rshift(y, 10))
        end
        local a, b, c, d, e, f, g, h = table.unpack(state)
        for i = 1, 64 do
            -- The choice of f or g by the bits of e is a sum of two parts that share no bit.
            local sum = h + round[i] + words[i] + band(e, f) + g - band(e, g)
                + xor(rotate(e, 6), rotate(e, 11), rotate(e, 25))
            h = g
            g = f
            f = e
            e = (d + sum) % 2 ^ 32
            -- The majority of three bits is the carry of their sum.
            sum = sum + (a + b + c - xor(a, b, c)) / 2 + xor(rotate(a, 2), rotate(a, 13), rotate(a, 22))
            d = c
            c = b
            b = a
            a = sum % 2 ^ 32
        end
        for i, word in ipairs({ a, b, c, d, e, f, g, h }) do
            state[i] = (state[i] + word) % 2 ^ 32
        end
        task.pause()
    end
    return ("%08x"):rep(8):format(table.unpack(state))
end

---Raises an error unless a download has the SHA-256 that is expected of it.
---@param actual string
---@param expected string? nil if any will do
function hash.verify(actual, expected)
    if expected and expected ~= actual then
        errors.raise(errors.HASH_MISMATCH,
            "it does not have the SHA-256 hash that it should.\nexpected %s\ngot %s\nIt was changed or damaged.",
            expected, actual)
    end
end

return hash
