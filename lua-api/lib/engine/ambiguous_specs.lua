-- Settles what a typed spec means where only its repository can tell. In GitHub's `tree/` and `blob/` addresses nothing
-- marks the end of the branch's name, and `user/repo@WORD` may name a branch. A spec that exists as it was written
-- keeps its meaning, and what is stored is the form that needs no guess.
local errors = require("errors")
local packageLookup = require("engine.package_lookup")
local specs = require("model.specs")
local tables = require("util.tables")

local ambiguousSpecs = {}

-- Each reading costs a request, and real branches have few slashes.
local MOST_NAMES_IN_BRANCH = 5
local SHORTEST_COMMIT = 7

-- Whether a range is a word or a commit, and not a version.
local function mayBeRef(text)
    local isWord = text:find("^%a[%w_./-]*$") and not text:find("^[vV]%d") and not text:find("%.%.")
    return isWord or (#text >= SHORTEST_COMMIT and text:find("^[%da-f]+$"))
end

-- What follows the branch is the one file of a `blob/` address, or else the folder to export.
local function splitAt(written, spec, ref, rest)
    local atRef = spec.target .. "#" .. ref
    if spec.file then
        return tables.merge(written, { from = atRef .. ":" .. rest })
    end
    return tables.merge(written, { from = atRef, export = written.export and rest .. "/" .. written.export or rest })
end

-- The requirement as it was written comes first.
local function readingsOf(written)
    local spec = specs.parse(written.from)
    local readings = { written }
    if spec.byName then
        if spec.range and not spec.pin and mayBeRef(spec.range) then
            readings[2] = tables.merge(written, { from = spec.target .. "#" .. spec.range })
        end
    elseif spec.kind == "github" then
        local path = spec.ref .. (spec.file and "/" .. spec.file or "")
        local names = 0
        for slash in path:sub(1, -2):gmatch("[^/]()/") do
            local ref = path:sub(1, slash - 1)
            names = names + 1
            if names <= MOST_NAMES_IN_BRANCH and ref ~= spec.ref and not ref:find("[ :]") and not ref:find("%.%.") then
                readings[#readings + 1] = splitAt(written, spec, ref, path:sub(slash + 1))
            end
        end
    end
    return readings
end

---@param job Job
---@param written Requirement
---@return Requirement reading the first that exists, or else the one written, whose failure is reported later
function ambiguousSpecs.settle(job, written)
    local readings = readingsOf(written)
    for _, reading in ipairs(#readings > 1 and readings or {}) do
        local exists, problem = pcall(packageLookup.bestRelease, job, reading)
        if exists then
            return reading
        elseif not errors.is(problem, errors.NOT_FOUND) then
            -- Without the source, the lock may still have what was written.
            if reading == written then
                return written
            end
            errors.rethrow(problem)
        end
    end
    return written
end

return ambiguousSpecs
