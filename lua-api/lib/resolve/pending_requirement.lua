-- One requirement of one dependent during one walk of the graph: which candidates meet it, and what became of it.
local errors = require("errors")
local locks = require("model.locks")
local range = require("model.range")
local requirementParser = require("model.requirement_parser")
local specs = require("model.specs")

local pendingRequirement = {}

---@class PendingRequirement
---@field requirement Requirement
---@field spec Spec
---@field dependent GraphNode? nil for a direct requirement
---@field name string? of the package, where the requirement itself tells it
---@field subject string equal for requirements that are known to be on the same package
---@field wantsDev boolean? whether it is `user/repo/dev`
---@field locked LockEntry? the locked version that it takes unless there is a shared one
---@field installed LockEntry? the version that it had before, even if unlocked; a new choice does not go below it
---@field relative LockEntry? that, or any version that the package had; a new choice stays in its family of tags
---@field isFixed boolean? whether only `locked` will do
---@field candidate Candidate? what it took
---@field node GraphNode? the node of that candidate
---@field failure string? why it could not be met

-- No package name starts with a space, so a subject that is only a source is never taken for a name.
local UNNAMED_PREFIX = " "

---@param requirement Requirement
---@param dependent GraphNode?
---@return PendingRequirement
function pendingRequirement.new(requirement, dependent)
    local spec = specs.parse(requirement.from)
    local name = requirementParser.nameOf(requirement)
    return {
        requirement = requirement,
        spec = spec,
        dependent = dependent,
        name = name,
        subject = name and name:lower() or UNNAMED_PREFIX .. spec.sourceKey,
        wantsDev = spec.pin and spec.range == "dev",
    }
end

---A direct requirement for which a version is installed.
---@param requirement Requirement
---@param installed LockEntry?
---@return PendingRequirement
function pendingRequirement.after(requirement, installed)
    local pending = pendingRequirement.new(requirement)
    pending.installed, pending.relative = installed, installed
    return pending
end

---@param pending PendingRequirement
---@return boolean
function pendingRequirement.isDirect(pending)
    return pending.dependent == nil
end

---@param pending PendingRequirement
---@param candidate Candidate? nil meets nothing
---@return boolean?
function pendingRequirement.isMetBy(pending, candidate)
    if not candidate then
        return false
    elseif pending.isFixed then
        return candidate.id == pending.locked.id
    elseif locks.isDev(candidate) then
        return pending.wantsDev or not pendingRequirement.isDirect(pending)
    end
    local spec = pending.spec
    local pinnedHash = pending.requirement.sha256
    local sourceFits = spec.byName or spec.sourceKey == specs.parse(candidate.source).key
    local hashDiffers = pinnedHash and candidate.sha256 and pinnedHash ~= candidate.sha256
    return sourceFits and not hashDiffers and range.allows(spec, candidate.version)
end

-- Grin makes no guess at where a branch's name ends in a manifest, so the error shows how to write it.
local function plainFormAdvice(spec)
    if spec.byName then
        local isWord = not spec.pin and (spec.range or ""):find("^%a%a[%w_./-]*$")
        return isWord and (" For a branch, write %s#%s."):format(spec.target, spec.range) or ""
    elseif spec.kind == "github" and (spec.ref .. (spec.file or "")):find("/") then
        return (" Write a file as %s#BRANCH:PATH, and a folder as the option export."):format(spec.target)
    end
    return ""
end

---Rewords a problem to say what it concerns, and which chain of dependents led there. It keeps its kind.
---@param pending PendingRequirement
---@param concerning string
---@param problem any
---@return string failure
function pendingRequirement.explain(pending, concerning, problem)
    local chain = {}
    local dependent = pending.dependent
    while dependent do
        chain[#chain + 1] = locks.title(dependent.candidate)
        dependent = dependent.requiredBy[1].dependent
    end
    local neededBy = ""
    if #chain > 0 then
        neededBy = "\nIt is needed by " .. table.concat(chain, ", which is needed by ") .. "."
    end
    local foundNoVersion = errors.is(problem, errors.NOT_FOUND) and concerning == pending.requirement.from
    local advice = foundNoVersion and plainFormAdvice(pending.spec) or ""
    return errors.new(errors.kindOf(problem), "%s: %s%s%s", concerning, tostring(problem), advice, neededBy)
end

return pendingRequirement
