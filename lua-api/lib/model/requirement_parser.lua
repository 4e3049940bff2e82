-- Reads requirements and their options in every form that a `grin.json`, a lock or a command may give them. What it
-- returns is checked, and has the one form that a lock writes. docs/reference/manifest.md describes the forms.
local errors = require("errors")
local jsonFields = require("model.json_fields")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local specs = require("model.specs")
local strings = require("util.strings")
local tables = require("util.tables")

local requirementParser = {}

---The fields that a manifest has and that a requirement may give in its place.
---@class SharedFields
---@field export string? the folder of the download that is the package
---@field include string[]? globs
---@field ignore string[]? globs
---@field bin string[]? folders
---@field lib string[]? folders
---@field help string[]? folders
---@field dependencies Requirement[]? nil if there are none

---How a package is to be taken.
---@class PackageOptions: SharedFields
---@field name string?
---@field asset string? a glob that chooses among a release's assets
---@field resources string[]? the optional parts to take; nil for all
---@field sha256 string?
---@field program string[]? the only programs to install, with what they use
---@field at string? the folder of the disk that the files go into, with a leading slash
---@field allFiles true? whether documentation, tests and pictures are installed too
---@field keep string[]? globs for the files whose edits outlast an upgrade

---@class Requirement: PackageOptions
---@field from string a spec's text

-- A lock holds options some levels deeper than a manifest does, and must stay within the limit on JSON.
local DEEPEST_NESTING = 16
local SHA256_PATTERN = "^" .. ("%x"):rep(64) .. "$"

local function checkNesting(options, depth)
    if depth > DEEPEST_NESTING then
        errors.raise(errors.LIMIT, '"dependencies" are nested past the limit of %d levels.', DEEPEST_NESTING)
    end
    for _, dependency in ipairs(options.dependencies or {}) do
        checkNesting(dependency, depth + 1)
    end
end

local function parseSha256(written)
    local digits = written:lower():gsub("^sha256:", "")
    if not digits:find(SHA256_PATTERN) then
        errors.raise(errors.INVALID_INPUT, '"%s" is not a SHA-256, which has 64 hex digits.', written)
    end
    return digits
end

---@param fields table
---@return SharedFields
function requirementParser.sharedFields(fields)
    local dependencies = requirementParser.dependencies(fields.dependencies)
    local shared = {
        export = jsonFields.text(fields.export, "export"),
        include = jsonFields.texts(fields.include, "include"),
        ignore = jsonFields.texts(fields.ignore, "ignore"),
    }
    if #dependencies > 0 then
        shared.dependencies = dependencies
    end
    for _, field in ipairs({ "bin", "lib", "help" }) do
        if type(fields[field]) == "string" then
            shared[field] = strings.findAll(fields[field], "[^:]+")
        else
            shared[field] = jsonFields.texts(fields[field], field)
        end
    end
    return shared
end

---The options among a table's fields.
---@param fields table
---@return PackageOptions
function requirementParser.options(fields)
    local options = requirementParser.sharedFields(fields) --[[@as PackageOptions]]
    local name = jsonFields.text(fields.name, "name")
    local sha256 = jsonFields.text(fields.sha256, "sha256")
    checkNesting(options, 0)
    options.name = name and packageNames.parse(name)
    options.asset = jsonFields.text(fields.asset, "asset")
    options.resources = jsonFields.texts(fields.resources, "resources")
    options.sha256 = sha256 and parseSha256(sha256)
    options.program = jsonFields.texts(fields.program, "program")
    options.keep = jsonFields.texts(fields.keep, "keep")
    options.allFiles = jsonFields.flag(fields.allFiles, "allFiles")
    if fields.at ~= nil then
        options.at = require("model.package_layout").parseFolder(jsonFields.text(fields.at, "at") --[[@as string]])
    end
    return options
end

---The options that a lock entry records: those that its id and hash do not already tell.
---@param fields PackageOptions|Requirement|LockEdge
---@return PackageOptions
function requirementParser.lockedOptions(fields)
    local options = tables.copy(fields)
    options.from = nil
    options.package = nil
    options.name = nil
    options.sha256 = nil
    return options
end

---@param fields table `from` and perhaps `version`, beside the options
---@param defaultSpec string? the spec, if the fields have no `from`
---@return Requirement
function requirementParser.parse(fields, defaultSpec)
    local requirement = requirementParser.options(fields) --[[@as Requirement]]
    local from = jsonFields.text(fields.from, "from") or defaultSpec
    if not from then
        errors.raise(errors.INVALID_INPUT, '"from" is missing.')
    end
    requirement.from = specs.withVersion(from, jsonFields.text(fields.version, "version")).text
    return requirement
end

---@param requirement Requirement
---@return string? name of the package, where the requirement itself tells it
function requirementParser.nameOf(requirement)
    local spec = specs.parse(requirement.from)
    if specs.isRepository(spec) then
        return spec.target
    end
    return requirement.name
end

-- The long form of a member whose value is `true`, a range, a `#REF` or a spec.
local function expandShorthand(key, value)
    if value == true then
        return { version = "*" }
    end
    local text = jsonFields.text(value, key) --[[@as string]]
    if text:find("^[^#].*:") or text:find("^[./]") then
        return { from = text }
    end
    return { version = text }
end

---One member of the object form of `dependencies`. Its key names the package, unless its source does.
---@param key string
---@param value any
---@return Requirement
function requirementParser.member(key, value)
    if type(value) ~= "table" then
        value = expandShorthand(key, value)
    end
    local requirement = requirementParser.parse(value, key)
    local isShortName = specs.parse(requirement.from).kind == "short"
    if packageNames.isName(key) and not isShortName and not requirementParser.nameOf(requirement) then
        requirement.name = key
    end
    return requirement
end

-- The original joins names with colons. Any other text is one spec, which may hold a colon itself.
local function splitAtColons(text)
    local pieces = strings.findAll(text, "[^:]+")
    for _, piece in ipairs(pieces) do
        if not piece:find("^[^/]+/") then
            return { text }
        end
    end
    return pieces
end

---Reads `dependencies` as a text, a list or an object.
---@param value any
---@return Requirement[]
function requirementParser.dependencies(value)
    if type(value) == "string" then
        value = splitAtColons(value)
    end
    if jsonFields.isList(value) then
        return lists.map(value, function(item)
            if type(item) == "table" then
                return requirementParser.parse(item)
            end
            return requirementParser.parse({}, jsonFields.text(item, "from"))
        end)
    end
    return lists.map(tables.keys(jsonFields.object(value, "dependencies")), function(key)
        return requirementParser.member(key, value[key])
    end)
end

return requirementParser
