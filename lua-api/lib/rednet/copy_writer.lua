-- Makes the copy of a package that a client asked for. A server has only the files that its own options took, so it can
-- give those or fewer. Where the client wants more, the answer is a refusal that says what would work.
local entries = require("format.entries")
local errors = require("errors")
local fileSelection = require("format.file_selection")
local glob = require("model.glob")
local hash = require("format.hash")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local offers = require("rednet.offers")
local packageCopy = require("rednet.package_copy")
local specs = require("model.specs")
local suggestedCommands = require("engine.suggested_commands")
local tables = require("util.tables")

local copyWriter = {}

local function isSubset(items, of)
    return lists.all(items, function(item)
        return lists.contains(of, item)
    end)
end

local function agreeOn(fields, a, b)
    return json.same(tables.pick(a, fields), tables.pick(b, fields))
end

local function hasAllThatIsWanted(entry, manifestFields, wanted)
    local had = entry.options
    local function wasIncluded(pattern)
        return lists.contains(had.include, pattern) or (not pattern:find("[*?]") and glob.any(had.include)(pattern))
    end
    if had.include and not (wanted.include and lists.all(wanted.include, wasIncluded)) then
        return false
    end
    for _, field in ipairs({ "program", "resources" }) do
        if had[field] and not (wanted[field] and isSubset(wanted[field], had[field])) then
            return false
        end
    end
    -- These options replace the manifest's, and so may reach files that it left out.
    for _, field in ipairs({ "include", "ignore" }) do
        if manifestFields[field] and wanted[field] and not had[field] then
            return false
        end
    end
    return had.export == wanted.export and isSubset(had.ignore, wanted.ignore)
        and not (wanted.allFiles and not had.allFiles and (entry.layout or {}).omit)
end

-- A path means nothing on another computer, so a dependency on one becomes a dependency on the name.
local function dependenciesOf(state, entry)
    return lists.map(entry.dependencies, function(edge)
        local requirement = tables.copy(edge)
        local target = state.lockWithRom.packages[edge.package]
        local kind = specs.parse(edge.from).kind
        if target and (kind == "path" or kind == "host") then
            requirement.from, requirement.name = target.name .. "/" .. target.version, nil
        end
        requirement.package = nil
        return requirement
    end)
end

---@param state State
---@param offer Offer
---@param wanted PackageOptions as a lock would record them
---@return string copy
function copyWriter.write(state, offer, wanted)
    local entry = offer.entry
    local files = offers.readFiles(state, entry)
    local manifestFile = entries.find(files, "grin.json")
    if not hasAllThatIsWanted(entry, json.decode(manifestFile and manifestFile.read() or "", "grin.json"), wanted) then
        errors.raise(errors.REFUSED, "the server has only a part of it. %s",
            suggestedCommands.install(tables.merge(entry.options, { from = offer.source })))
    end
    local description = { sha256 = offer.download.sha256, private = offer.isPrivate }
    if not locks.downloadFor(tables.merge(offer.download, { kind = "source" }), entry.options, wanted).sha256 then
        files = fileSelection.select(files, { export = "", include = wanted.include, ignore = wanted.ignore })
        if offer.download.kind == "source" then
            description.sha256 = hash.sha256(packageCopy.joinFiles(files))
        end
    end
    -- The server's layout and dependencies hold unless the options that they follow from are different.
    local deciding = { "program", "resources", "dependencies" }
    if not manifestFile then
        lists.append(deciding, { "include", "ignore", "allFiles" })
    end
    if agreeOn(deciding, entry.options, wanted) then
        description.dependencies, description.layout = dependenciesOf(state, entry), entry.layout
    end
    return packageCopy.encode(description, files)
end

return copyWriter
