-- Finds the fields of a manifest, and the options of its dependencies, that Grin ignores although they are nearly ones
-- that it knows. Any other unknown field may belong to another tool, and is passed over in silence.
local lists = require("util.lists")
local strings = require("util.strings")
local tables = require("util.tables")
local task = require("task")

local misspeltFields = {}

local SHARED = "name version export include ignore bin lib help dependencies resources keep"
local FIELDS = strings.findAll(SHARED .. " description startup service devDependencies runtimes scripts"
    .. " files paths routes blocks templates", "%S+")
local OPTIONS = strings.findAll(SHARED .. " from asset sha256 program at allFiles", "%S+")
local RESOURCE_FIELDS = { "path", "dependencies" }
local MOST_WARNINGS = 10

-- An edit adds, drops or changes a letter, or swaps two that stand together.
local function isWithin(one, other, edits)
    if math.abs(#one - #other) > edits then
        return false
    elseif one == "" or other == "" then
        return true
    elseif one:byte() == other:byte() then
        return isWithin(one:sub(2), other:sub(2), edits)
    end
    local isSwap = one:sub(1, 2) == other:sub(1, 2):reverse()
    return isWithin(one:sub(2), other, edits - 1)
        or isWithin(one, other:sub(2), edits - 1)
        or isWithin(one:sub(2), other:sub(2), edits - 1)
        or (isSwap and isWithin(one:sub(3), other:sub(3), edits - 1))
end

-- Longer names may be further off. A wrong first letter counts twice, so that "game" is not taken for "name".
local function isNearMiss(written, field)
    local typed = written:lower()
    local allowed = #field < 3 and 0 or #field < 8 and 1 or 2
    return isWithin(typed, field:lower(), typed:byte() == field:byte() and allowed or allowed - 1)
end

-- Checks each object that a list or another object holds, and the dependencies that those have in turn.
local function checkEach(objects, known, warnings)
    for _, object in pairs(type(objects) == "table" and objects or {}) do
        if type(object) == "table" then
            for written in pairs(object) do
                local meant = not lists.contains(known, written) and lists.find(known, function(field)
                    return isNearMiss(tostring(written), field)
                end)
                if meant then
                    warnings[('"%s" is not known, and is ignored. Did you mean "%s"?'):format(written, meant)] = true
                end
                task.pause()
            end
            checkEach(object.dependencies, OPTIONS, warnings)
        end
    end
end

---@param fields table a decoded `grin.json`
---@return string[] warnings a sentence for each misspelt name, in sorted order
function misspeltFields.warnings(fields)
    local warnings = {}
    checkEach({ fields }, FIELDS, warnings)
    checkEach(fields.devDependencies, OPTIONS, warnings)
    checkEach(fields.resources, RESOURCE_FIELDS, warnings)
    local sorted = tables.keys(warnings)
    return { table.unpack(sorted, 1, math.min(#sorted, MOST_WARNINGS)) }
end

return misspeltFields
