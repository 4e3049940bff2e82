-- Encodes and decodes DFPWM 1a, the speaker's audio format. Each sample is one bit, lowest bit first, which says
-- whether a charge rises or falls. Decoded samples run from -128 to 127.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local dfpwm = {}

local floor = math.floor

-- The strength, out of 1024, is the share of the way to the top or bottom that one bit moves the charge.
local WEAKEST, STRONGEST = 8, 1023
local SMOOTHING = 140 / 256

local function newState()
    return { charge = 0, strength = 0, rising = false }
end

local function advance(state, rising)
    local charge, goal = state.charge, rising and 127 or -128
    local step = floor(state.strength * (goal - charge) / 1024 + 0.5)
    if step == 0 and charge ~= goal then step = rising and 1 or -1 end
    local strength = state.strength + (rising == state.rising and 1 or -1)
    state.charge, state.strength, state.rising = charge + step, math.max(WEAKEST, math.min(strength, STRONGEST)), rising
end

---@return fun(samples: integer[]): string encode for the successive pieces of one stream
function dfpwm.make_encoder()
    local state = newState()
    return function(samples)
        local bytes = {}
        for first = 1, #expect(1, samples, "table"), 8 do
            local byte = 0
            for place = 0, 7 do
                local sample = floor(samples[first + place] or 0)
                if sample < -128 or sample > 127 then
                    error(("Amplitude at position %d was %d, but should be between -128 and 127")
                        :format(first + place, sample), 2)
                end
                advance(state, sample > state.charge or sample == 127)
                if state.rising then byte = byte + 2 ^ place end
            end
            bytes[#bytes + 1] = string.char(byte)
        end
        return table.concat(bytes)
    end
end

---@return fun(data: string): integer[] decode for the successive pieces of one stream
function dfpwm.make_decoder()
    local state, smoothed = newState(), 0
    return function(data)
        local samples = {}
        for i = 1, #expect(1, data, "string") do
            local byte = data:byte(i)
            for place = 0, 7 do
                local before, wasRising = state.charge, state.rising
                advance(state, bit32.extract(byte, place) == 1)
                local level = state.rising == wasRising and state.charge or floor((before + state.charge + 1) / 2)
                smoothed = smoothed + floor((level - smoothed) * SMOOTHING + 0.5)
                samples[i * 8 - 7 + place] = smoothed
            end
        end
        return samples
    end
end

---@param samples integer[] a whole recording
---@return string data
function dfpwm.encode(samples)
    return dfpwm.make_encoder()(expect(1, samples, "table"))
end

---@param data string a whole recording
---@return integer[] samples
function dfpwm.decode(data)
    return dfpwm.make_decoder()(expect(1, data, "string"))
end

return dfpwm
