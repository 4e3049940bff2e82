-- The options that a package is unpacked with when several requirements lead to it. The first requirement to set an
-- option wins, except that `include` lists are joined, and so are `resources` and `program`, where none means all.
local candidates = require("resolve.candidate")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local requirementParser = require("model.requirement_parser")
local tables = require("util.tables")

local packageOptions = {}

---@param a PackageOptions
---@param b PackageOptions
---@return boolean whether a lock would record the two alike
function packageOptions.same(a, b)
    return json.same(requirementParser.lockedOptions(a), requirementParser.lockedOptions(b))
end

local function combine(earlier, later)
    local combined = tables.merge(later, earlier)
    if combined.include then
        combined.include = lists.unique(lists.concat(earlier.include, later.include))
    end
    for _, field in ipairs({ "resources", "program" }) do
        if earlier[field] and later[field] then
            combined[field] = lists.unique(lists.concat(earlier[field], later[field]))
        else
            combined[field] = nil
        end
    end
    return combined
end

---The options that a node's requirements add up to. An adopted folder stays as it is.
---@param node GraphNode
---@return PackageOptions
function packageOptions.wantedFor(node)
    if candidates.isLocked(node.candidate) and locks.isAdopted(node.candidate --[[@as LockEntry]]) then
        return node.candidate.options
    end
    local options = node.requiredBy[1].requirement
    for _, pending in ipairs(node.requiredBy) do
        options = combine(options, pending.requirement)
    end
    return options
end

return packageOptions
