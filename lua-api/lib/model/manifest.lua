-- Requirements, their options, and the fields of a `grin.json`. docs/manifest.md describes them.
--
-- A *requirement* is kept as the lock writes it: a table of `from`, a spec's text, and the options.
local json = require("format.json")
local specs = require("model.specs")
local util = require("util")

local manifest = {}

local function text(value, field)
    if value ~= nil and type(value) ~= "string" and type(value) ~= "number" then
        util.fail('"%s" must be text, in double quotes.', field)
    end
    return value and tostring(value)
end

local function texts(value, field)
    return value and util.map(util.list(value), function(item)
        return text(item, field)
    end)
end

local function object(value, field)
    return value == nil and {} or type(value) == "table" and not value[1] and value
        or util.fail('"%s" must be an object, in curly brackets.', field)
end

-- The fields that manifests and options share, checked, with each list as a list.
local function sharedFields(fields)
    local dependencies = manifest.requirements(fields.dependencies)
    local shared = { export = text(fields.export, "export"), dependencies = dependencies[1] and dependencies }
    for _, field in ipairs({ "include", "ignore", "bin", "lib", "help" }) do
        local value = fields[field]
        shared[field] = #field < 5 and type(value) == "string" and util.split(value, "[^:]+") or texts(value, field)
    end
    return shared
end

-- A lock holds options some levels deeper than a manifest does, and must stay within the limit on JSON.
local function checkNesting(options, depth)
    if depth > 16 then
        util.fail('"dependencies" are nested past the limit of 16 levels.')
    end
    for _, dependency in ipairs(options.dependencies or {}) do
        checkNesting(dependency, depth + 1)
    end
end

---The options among a table's fields, checked.
---@param fields table
---@return table
function manifest.options(fields)
    local options, name, sha256 = sharedFields(fields), text(fields.name, "name"), text(fields.sha256, "sha256")
    checkNesting(options, 0)
    options.name = name and specs.givenName(name)
    options.asset = text(fields.asset, "asset")
    options.resources = texts(fields.resources, "resources")
    options.sha256 = sha256 and (sha256:lower():gsub("^sha256:", ""):match("^" .. ("%x"):rep(64) .. "$")
        or util.fail('"%s" is not a SHA-256, which has 64 hex digits.', sha256))
    return options
end

---The options that a lock entry records: those that its id and hash do not already tell.
---@param fields table
---@return table
function manifest.lockedOptions(fields)
    local options = util.merge(fields)
    options.from, options.package, options.name, options.sha256 = nil, nil, nil, nil
    return options
end

---@param fields table `from` and perhaps `version`, beside the options
---@param from string? the spec, if the fields have none
---@return table requirement
function manifest.requirement(fields, from)
    local requirement = manifest.options(fields)
    from = text(fields.from, "from") or from or util.fail('"from" is missing.')
    requirement.from = specs.withVersion(from, text(fields.version, "version")).text
    return requirement
end

---@param requirement table
---@return string? name of the package, where the requirement itself tells it
function manifest.nameOf(requirement)
    local spec = specs.parse(requirement.from)
    return spec.kind == "github" and not spec.file and spec.target or requirement.name
end

---One member of the object form of `dependencies`.
---@param key string
---@param value any
---@return table requirement
function manifest.member(key, value)
    if type(value) ~= "table" then
        value = value == true and "*" or text(value, key)
        value = { [(value:find("^[^#].*:") or value:find("^[./]")) and "from" or "version"] = value }
    end
    local requirement = manifest.requirement(value, key)
    if specs.isName(key) and specs.parse(requirement.from).kind ~= "short" and not manifest.nameOf(requirement) then
        requirement.name = key
    end
    return requirement
end

---Reads `dependencies` in any of its forms.
---@param value any
---@return table[] requirements
function manifest.requirements(value)
    if type(value) == "string" then
        local pieces = util.split(value, "[^:]+")
        value = util.find(pieces, function(piece)
            return not piece:find("^[^/]+/")
        end) and { value } or pieces
    end
    if type(value) == "table" and value[1] then
        return util.map(value, function(item)
            return type(item) == "table" and manifest.requirement(item) or manifest.requirement({}, text(item, "from"))
        end)
    end
    return util.map(util.keys(object(value, "dependencies")), function(key)
        return manifest.member(key, value[key])
    end)
end

---The known fields of a decoded `grin.json`, checked. `resources` becomes name to `{path, dependencies}`.
---@param fields table
---@return table
function manifest.check(fields)
    local checked = sharedFields(object(fields, "grin.json"))
    for _, field in ipairs({ "name", "version", "description", "startup" }) do
        checked[field] = text(fields[field], field)
    end
    checked.keep, checked.runtimes = texts(fields.keep, "keep"), fields.runtimes
    checked.resources, checked.scripts = {}, {}
    for name, part in pairs(object(fields.resources, "resources")) do
        part = type(part) == "table" and not part[1] and part or { path = part }
        checked.resources[name] = {
            path = texts(part.path or name, "path"),
            dependencies = manifest.requirements(part.dependencies),
        }
    end
    for name, file in pairs(object(fields.scripts, "scripts")) do
        checked.scripts[name] = text(file, name)
    end
    return checked
end

---The manifest of an installed package. One that was broken later must not stop the computer, so it counts as none.
---@param folder string
---@return table
function manifest.installed(folder)
    local contents = util.read(folder .. "/grin.json")
    local ok, checked = pcall(function()
        return contents and manifest.check(json.decode(contents, "", { numbersAsText = true }))
    end)
    return ok and checked or { resources = {}, scripts = {} }
end

---What a package needs when taken with these options: its own, its parts', and those that the options add.
---@param checked table a manifest
---@param options table
---@return table[] requirements
function manifest.needs(checked, options)
    local needs, names = util.append({}, checked.dependencies), util.keys(checked.resources)
    for _, name in ipairs(options.resources or names) do
        local part = checked.resources[name]
            or util.fail('there is no resource "%s". It has %s.', name, names[1] and util.some(names) or "none")
        util.append(needs, part.dependencies)
    end
    return util.append(needs, options.dependencies)
end

return manifest
