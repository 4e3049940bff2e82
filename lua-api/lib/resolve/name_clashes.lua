-- Sees to it that two sources never share a package's name unnoticed. A name that Grin makes from a file's name, such
-- as `url/main`, can easily come from two unrelated places, and then one package would take the other's place.
local errors = require("errors")
local locks = require("model.locks")
local specs = require("model.specs")

local nameClashes = {}

-- Equal for specs that differ at most in the version or ref that they ask for.
local function originOf(text)
    local spec = specs.parse(text)
    if spec.kind == "github" then
        return spec.target:lower() .. ":" .. (spec.file or "")
    end
    return spec.kind == "prefixed" and spec.target:match("[^#]*") or spec.target
end

local function raiseClash(name, first, second, otherWay)
    errors.raise(errors.CONFLICT, "%s and %s would both be called %s. Give one another name with --name user/repo%s.",
        first, second, name, otherWay or "")
end

---Fails if two specs of one command, which both lead to this name, are on different sources.
---@param first Spec
---@param second Spec
---@param name string
function nameClashes.checkTogether(first, second, name)
    if originOf(first.text) ~= originOf(second.text) and not first.pin and not second.pin then
        raiseClash(name, first.text, second.text)
    end
end

---Fails if a spec would replace a package from another source only because Grin made up the same name for both.
---@param earlier string the package's source
---@param spec Spec whose requirement does not give the name
---@param name string
function nameClashes.checkReplacing(earlier, spec, name)
    -- A path's name is its manifest's, unless it is below local/.
    local nameWasGiven = spec.kind == "path" and not name:find("^local/")
    if not nameWasGiven and originOf(earlier) ~= originOf(spec.text) then
        raiseClash(name, earlier, spec.text, ", or replace the first with --name " .. name)
    end
end

local function areRivals(entry, other)
    return entry.name:lower() == other.name:lower()
        and not locks.isDev(other)
        and originOf(entry.source) ~= originOf(other.source)
end

local function checkNewEntry(entry, lock, previous, note)
    for _, other in ipairs(locks.versionsOf(lock, entry.name)) do
        local isOverride = specs.parse(entry.source).byName or specs.parse(other.source).byName
        if areRivals(entry, other) and not isOverride then
            if lock.direct[entry.id] and lock.direct[other.id] then
                raiseClash(entry.name, other.source, entry.source)
            end
            note("Two sources are called " .. entry.name .. ". Both are installed, and each dependent gets its own."
                .. " To tell them apart, give one another name with --name user/repo.", true)
        end
    end
    for _, replaced in ipairs(locks.versionsOf(previous, entry.name)) do
        local isGone = not lock.packages[replaced.id] or replaced.id == entry.id
        if isGone and previous.direct[replaced.id] and not locks.isAdopted(replaced) and areRivals(entry, replaced) then
            note(("%s now comes from %s, in place of %s."):format(entry.name, entry.source, replaced.source))
        end
    end
end

---Looks at the names that a new lock gives to new sources.
---@param lock Lock
---@param previous Lock
---@param note Note
function nameClashes.check(lock, previous, note)
    for _, entry in ipairs(lock.list) do
        local before = previous.packages[entry.id]
        if not locks.isDev(entry) and (not before or areRivals(entry, before)) then
            checkNewEntry(entry, lock, previous, note)
        end
    end
end

return nameClashes
