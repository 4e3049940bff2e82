-- A package's manifest, `grin.json`. The fields that Grin knows are checked and put in one form, and the rest are
-- ignored. docs/reference/manifest.md describes them.
local disk = require("util.disk")
local errors = require("errors")
local json = require("format.json")
local jsonFields = require("model.json_fields")
local lists = require("util.lists")
local requirementParser = require("model.requirement_parser")
local strings = require("util.strings")
local tables = require("util.tables")

local manifest = {}

---An optional part of a package.
---@class Resource
---@field path string[]
---@field dependencies Requirement[]

---@class Manifest: SharedFields
---@field name string?
---@field version string?
---@field description string?
---@field startup string?
---@field service string?
---@field keep string[]? globs for the files whose edits outlast an upgrade
---@field runtimes any as written
---@field resources table<string, Resource> by name
---@field scripts table<string, string> files by the name of their hook
---@field written table? the whole file as it was decoded

local function parseResource(name, written)
    if not jsonFields.isObject(written) then
        written = { path = written }
    end
    return {
        path = jsonFields.texts(written.path or name, "path"),
        dependencies = requirementParser.dependencies(written.dependencies),
    }
end

---@param fields table a decoded `grin.json`
---@return Manifest
function manifest.check(fields)
    local checked = requirementParser.sharedFields(jsonFields.object(fields, "grin.json")) --[[@as Manifest]]
    for _, field in ipairs({ "name", "version", "description", "startup" }) do
        checked[field] = jsonFields.text(fields[field], field)
    end
    -- Any other value is ignored, as it was before the field was known.
    checked.service = type(fields.service) == "string" and fields.service or nil
    checked.keep = jsonFields.texts(fields.keep, "keep")
    checked.written = fields
    checked.runtimes = fields.runtimes
    checked.resources = {}
    for name, written in pairs(jsonFields.object(fields.resources, "resources")) do
        checked.resources[name] = parseResource(name, written)
    end
    checked.scripts = {}
    for name, file in pairs(jsonFields.object(fields.scripts, "scripts")) do
        checked.scripts[name] = jsonFields.text(file, name)
    end
    return checked
end

---The manifest of an installed package. One that was broken later must not stop the computer, so it counts as empty.
---@param folder string
---@return Manifest
function manifest.installed(folder)
    local contents = disk.read(folder .. "/grin.json")
    if contents then
        local ok, checked = pcall(function()
            return manifest.check(json.decode(contents, "", { numbersAsText = true }))
        end)
        if ok then
            return checked
        end
    end
    return { resources = {}, scripts = {} }
end

---The resources that these options take. Raises an error if they name one that the package does not have.
---@param checked Manifest
---@param options PackageOptions
---@return Resource[]
function manifest.takenResources(checked, options)
    local names = tables.keys(checked.resources)
    return lists.map(options.resources or names, function(name)
        if not checked.resources[name] then
            local known = #names > 0 and strings.summarise(names) or "none"
            errors.raise(errors.NOT_FOUND, 'there is no resource "%s". It has %s.', name, known)
        end
        return checked.resources[name]
    end)
end

---What a package needs when taken with these options: its own dependencies, its resources', and the options'.
---@param checked Manifest
---@param options PackageOptions
---@return Requirement[]
function manifest.needs(checked, options)
    local needs = lists.concat(checked.dependencies)
    for _, resource in ipairs(manifest.takenResources(checked, options)) do
        lists.append(needs, resource.dependencies)
    end
    return lists.append(needs, options.dependencies)
end

return manifest
