-- Patterns for paths: `*` and `?` match within a name, and `**` across folders.
local util = require("util")

local glob = {}

local function matchesName(pieces, name)
    -- The pieces between stars have fixed lengths, so the first place where each fits is the best.
    local at = 1
    for _, piece in ipairs(pieces) do
        local _, last = name:find(piece, at)
        if not last then
            return false
        end
        at = last + 1
    end
    return true
end

local function compile(text)
    text = text:gsub("\\", "/")
    return util.map(util.split(text:find("/.") and text or "**/" .. text, "[^/]+"), function(part)
        local pattern = "^" .. part:gsub("[^%w*?\128-\255]", "%%%0"):gsub("%?", ".") .. "$"
        return part == "**" or part ~= "." and util.split(pattern, "[^*]+")
    end)
end

local function matches(parts, names)
    -- reached[n] tells whether the parts so far can use up exactly n names.
    local reached = { [0] = true }
    for _, part in ipairs(parts) do
        local further = {}
        for count = 0, #names do
            if part == true then
                further[count] = reached[count] or further[count - 1]
            else
                further[count] = reached[count - 1] and matchesName(part, names[count]) or nil
            end
        end
        reached = further
    end
    return next(reached) ~= nil
end

---A test for whether any of the globs matches a path or a folder above it. One with no slash matches at any depth.
---@param globs string[]?
---@return fun(path: string): boolean
function glob.any(globs)
    local compiled = util.map(globs, compile)
    return function(path)
        local names = compiled[1] and util.split(path, "[^/]+")
        return util.find(compiled, function(parts)
            return matches(parts, names)
        end) ~= nil
    end
end

return glob
