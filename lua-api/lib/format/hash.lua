-- CRC-32 and SHA-256 of a string, pausing so that the computer stays alive. Both are written for speed: a call into
-- bit32 costs three times an addition, so they use arithmetic and locals where they can. Old installers call
-- `sha256`. Never remove or rename it.
local errors = require("errors")
local task = require("task")

local hash = {}

local bxor, rshift = bit32.bxor, bit32.rshift

local CRC_POLYNOMIAL = 0xedb88320
local CRC_BYTES_BETWEEN_PAUSES = 32768
local CRC_STEP = 16

-- CRC_TABLES[n][b] is the CRC of the byte b followed by n - 1 zero bytes, which lets one step take sixteen bytes.
local CRC_TABLES = {}
for slice = 1, CRC_STEP do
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
    local t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16 = table.unpack(CRC_TABLES)
    local byte, xor = string.byte, bxor
    local crc = 0xffffffff
    local whole = #data - #data % CRC_STEP
    for start = 1, whole, CRC_BYTES_BETWEEN_PAUSES do
        for at = start, math.min(start + CRC_BYTES_BETWEEN_PAUSES - 1, whole), CRC_STEP do
            local a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = byte(data, at, at + (CRC_STEP - 1))
            -- The four bytes of the CRC so far count as if they stood where the first four of the data do.
            local first = crc % 256
            crc = (crc - first) / 256
            local second = crc % 256
            crc = (crc - second) / 256
            local third = crc % 256
            ---@diagnostic disable: need-check-nil -- the checker follows only the first results of `table.unpack`
            crc = xor(t16[first], t15[second], t14[third], t13[(crc - third) / 256],
                t16[a], t15[b], t14[c], t13[d], t12[e], t11[f], t10[g], t9[h],
                t8[i], t7[j], t6[k], t5[l], t4[m], t3[n], t2[o], t1[p])
            ---@diagnostic enable: need-check-nil
        end
        task.pause()
    end
    for at = whole + 1, #data do
        crc = xor(rshift(crc, 8), t1[xor(crc, byte(data, at)) % 256])
    end
    return 0xffffffff - crc
end

-- SHA-256's constants are the fractions of the square and cube roots of the first primes. Those of the rounds
-- are kept in four lists of sixteen.
local INITIAL, ROUND_CONSTANTS = {}, { {}, {}, {}, {} }
for number = 2, 311 do
    local divisor = 2
    while number % divisor > 0 do
        divisor = divisor + 1
    end
    if divisor == number then
        table.insert(ROUND_CONSTANTS[math.floor(#INITIAL / 16) + 1], math.floor(number ^ (1 / 3) % 1 * 2 ^ 32))
        INITIAL[#INITIAL + 1] = math.floor(number ^ 0.5 % 1 * 2 ^ 32)
    end
end

local BLOCK_SIZE = 64
local BLOCK_LAYOUT = ">" .. ("I4"):rep(16)

-- The function that hashes one block is made from the three pieces of Lua below. Written out for sixteen rounds,
-- it keeps the last sixteen words of the schedule in locals, and lets the working variables take turns at each role
-- where a loop would move them along. In the pieces, `$0` to `$7` are the variables that the standard calls a to h in
-- that round, `@0` to `@f` are the schedule's words counted from that round's, and `#` is the round's place.
--
-- bit32 ignores fractions and what is above 2^32, so a division serves as a shift. A call that is another's last
-- argument is in parentheses, since the game's Lua is slower at passing on any number of results.
local COMPRESS = [[
local state, constants, @0, @1, @2, @3, @4, @5, @6, @7, @8, @9, @a, @b, @c, @d, @e, @f = ...
local xor, band, rotate = bit32.bxor, bit32.band, bit32.rrotate
local $0, $1, $2, $3, $4, $5, $6, $7 = table.unpack(state)
for quarter = 1, 4 do
    local k = constants[quarter]
    if quarter > 1 then SCHEDULE end
    ROUNDS
end
for i, word in ipairs({ $0, $1, $2, $3, $4, $5, $6, $7 }) do state[i] = (state[i] + word) % 2 ^ 32 end
]]

local SCHEDULE_STEP = [[
@0 = (@0 + @9 + xor(rotate(@1, 7), rotate(@1, 18), @1 / 8) + xor(rotate(@e, 17), rotate(@e, 19), @e / 1024)) % 2 ^ 32
]]

-- The choice of f or g by the bits of e is a sum of two parts that share no bit. The majority of three bits is the
-- carry of their sum. Only bit32 reads e, f and g, and they stay far below 2^53, so the new e needs no reducing.
local ROUND_STEP = [[
$7 = $7 + k[#] + @0 + band($4, $5) + band(-1 - $4, $6) + xor(rotate($4, 6), rotate($4, 11), (rotate($4, 25)))
$3 = $3 + $7
$7 = ($7 + ($0 + $1 + $2 - xor($0, $1, $2)) / 2 + xor(rotate($0, 2), rotate($0, 13), (rotate($0, 22)))) % 2 ^ 32
]]

-- A piece with the names that its variables have in a round, counted from 0.
local function inRound(piece, round)
    return (piece:gsub("#", round + 1):gsub("([$@])(%x)", function(kind, digit)
        local place = tonumber(digit, 16)
        return kind == "$" and "v" .. (place - round) % 8 or "w" .. (place + round) % 16
    end))
end

local function forSixteenRounds(piece)
    local code = ""
    for round = 0, 15 do
        code = code .. inRound(piece, round)
    end
    return code
end

local PIECES = { SCHEDULE = forSixteenRounds(SCHEDULE_STEP), ROUNDS = forSixteenRounds(ROUND_STEP) }
local compress = assert(load(inRound(COMPRESS, 0):gsub("%u%u+", PIECES), "=sha256", "t", _G))

---@param data string
---@return string hex
function hash.sha256(data)
    local state = { table.unpack(INITIAL, 1, 8) }
    local bits = #data * 8
    local length = string.pack(">I4I4", math.floor(bits / 2 ^ 32), bits % 2 ^ 32)
    data = data .. "\128" .. ("\0"):rep((55 - #data) % BLOCK_SIZE) .. length
    for at = 1, #data, BLOCK_SIZE do
        compress(state, ROUND_CONSTANTS, string.unpack(BLOCK_LAYOUT, data, at))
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
