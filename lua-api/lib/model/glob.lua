-- Matches paths against globs, in which `*` and `?` match within a name and `**` across folders. Nothing backtracks, so
-- a hostile glob cannot make a match slow.
local lists = require("util.lists")
local strings = require("util.strings")

local glob = {}

local ANY_FOLDERS = "**"

-- A glob's segments. Each is ANY_FOLDERS, or the Lua patterns for the pieces between the stars of one name.
-- Its `literal` is the longest run of plain characters, which every path that matches must hold.
local function compile(text)
    text = text:gsub("\\", "/")
    if not text:find("/.") then
        text = ANY_FOLDERS .. "/" .. text
    end
    local segments = { literal = "" }
    for segment in text:gmatch("[^/]+") do
        if segment == ANY_FOLDERS then
            segments[#segments + 1] = ANY_FOLDERS
        elseif segment ~= "." then
            local escaped = segment:gsub("[^%w*?\128-\255]", "%%%0"):gsub("%?", ".")
            segments[#segments + 1] = strings.findAll("^" .. escaped .. "$", "[^*]+")
            for run in segment:gmatch("[^*?]+") do
                if #run > #segments.literal then
                    segments.literal = run
                end
            end
        end
    end
    return segments
end

local function matchesName(pieces, name)
    -- The pieces between stars have fixed lengths, so the first place where each fits is the best.
    local position = 1
    for _, piece in ipairs(pieces) do
        local _, last = name:find(piece, position)
        if not last then
            return false
        end
        position = last + 1
    end
    return true
end

local function matchesStartOf(segments, names)
    -- reached[n] is set if the segments so far can use up exactly n names.
    local reached = { [0] = true }
    for _, segment in ipairs(segments) do
        local further = {}
        for count = 0, #names do
            if segment == ANY_FOLDERS then
                further[count] = reached[count] or further[count - 1]
            elseif reached[count - 1] and matchesName(segment, names[count]) then
                further[count] = true
            end
        end
        if not next(further) then
            return false
        end
        reached = further
    end
    return true
end

---A test for whether any of the globs matches a path or a folder above it. One with no slash matches at any depth.
---@param globs string[]?
---@return fun(path: string): boolean
function glob.any(globs)
    local compiled = lists.map(globs, compile)
    return function(path)
        local names
        for _, segments in ipairs(compiled) do
            if path:find(segments.literal, 1, true) then
                names = names or strings.findAll(path, "[^/]+")
                if matchesStartOf(segments, names) then
                    return true
                end
            end
        end
        return false
    end
end

return glob
