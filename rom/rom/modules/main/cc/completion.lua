-- Provides completion functions for `read`. Each returns the suffixes that would turn the typed text into a candidate.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local completion = {}

---@param text string
---@param choices string[]
---@param addSpace? boolean
---@return string[] suffixes
function completion.choice(text, choices, addSpace)
    expect(1, text, "string")
    expect(2, choices, "table")
    expect(3, addSpace, "boolean", "nil")
    local suffixes = {}
    for _, choice in ipairs(choices) do
        if addSpace then choice = choice .. " " end
        if #choice > #text and choice:sub(1, #text) == text then suffixes[#suffixes + 1] = choice:sub(#text + 1) end
    end
    return suffixes
end

---@return fun(text: string, addSpace?: boolean): string[]
local function among(candidates)
    return function(text, addSpace)
        expect(1, text, "string")
        expect(2, addSpace, "boolean", "nil")
        return completion.choice(text, candidates(), addSpace)
    end
end

completion.peripheral = among(function() return peripheral.getNames() end)
completion.side = among(function() return redstone.getSides() end)
completion.setting = among(function() return settings.getNames() end)
completion.command = among(function() return commands and commands.list() or {} end)

return completion
