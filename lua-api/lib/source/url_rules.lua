-- URL rules, which turn `PREFIX:rest` into an address. GitLab and Codeberg are built in, and the setting `grin.rules`
-- adds more, as a table by prefix or as JSON. docs/reference/sources.md describes the fields.
local errors = require("errors")
local gitRefs = require("source.git_refs")
local json = require("format.json")
local strings = require("util.strings")
local tables = require("util.tables")

local urlRules = {}

---@class UrlRule
---@field pattern string how the text after the prefix splits into named parts, as in `{user}/{repo}`
---@field url string an address with those parts in it
---@field defaults table<string, string>
---@field generated boolean? whether the server makes the archive anew, so that its bytes may change
---@field before string? Lua that changes the parts
---@field after string? Lua that changes the files

local FORGE_URLS = {
    gitlab = "https://gitlab.com/{user}/{repo}/-/archive/{version}/source.zip",
    codeberg = "https://codeberg.org/{user}/{repo}/archive/{version}.zip",
}

-- The part that `@VERSION` sets: the one after the pattern's `@`, or else "version".
local function versionPart(rule)
    local named = rule.pattern:match(".*@{([%w_]+)}")
    return named and not rule.url:find("{version}") and named or "version"
end

local function configuredRule(prefix)
    local configured = settings.get("grin.rules") or {}
    if type(configured) == "string" then
        configured = json.decode(configured, "grin.rules")
    end
    if type(configured[prefix]) == "string" then
        return { url = configured[prefix] }
    end
    return configured[prefix]
end

---@param prefix string
---@return UrlRule?
function urlRules.find(prefix)
    local builtIn = { pattern = "{name}" }
    local defaults = {}
    if FORGE_URLS[prefix] then
        builtIn = { pattern = "{user}/{repo}#{version}", url = FORGE_URLS[prefix], generated = true }
        defaults.version = "HEAD"
    end
    local rule = tables.merge(builtIn, configuredRule(prefix))
    if not rule.url then
        return nil
    end
    rule.defaults = tables.merge(defaults, rule.defaults)
    return rule
end

---The parts of a spec. Each takes the text up to what follows it in the pattern; where that is missing it takes the
---rest, and the later parts take their defaults.
---@param rule UrlRule
---@param text string what follows the prefix
---@param tag string? the version, if it was written after an @
---@return table<string, string>
function urlRules.match(rule, text, tag)
    if tag and not rule.before and not rule.url:find("{" .. versionPart(rule) .. "}") then
        errors.raise(errors.INVALID_INPUT,
            "its rule's url has no {version}, so @%s would change nothing. Write it as %s.", tag, rule.pattern)
    end
    local given = { version = tag, [versionPart(rule)] = tag }
    local parts = tables.merge(rule.defaults, given)
    local literalStart = rule.pattern:match("^[^{]*")
    local climbsUp = ("/" .. text .. "/"):find("/%.%./")
    local fits = strings.startsWith(text, literalStart) and not climbsUp
    local rest = text:sub(#literalStart + 1)
    for name, separator in rule.pattern:gmatch("{([%w_]+)}([^{]*)") do
        local stop = #rest + 1
        if separator ~= "" then
            stop = rest:find(separator, 1, true) or stop
        end
        if stop > 1 then
            parts[name] = rest:sub(1, stop - 1)
        elseif not parts[name] then
            fits = false
        end
        rest = rest:sub(stop + #separator)
    end
    if not fits or rest ~= "" then
        errors.raise(errors.INVALID_INPUT, "it does not fit the rule's pattern, %s.", rule.pattern)
    end
    return tables.merge(parts, given)
end

---Runs a rule's `before` or `after`, if it has that one.
---@param job Job
---@param rule UrlRule
---@param step "before"|"after"
---@param parts table<string, string>
---@param files table<string, string>? contents by path
---@return table result what the Lua returned, or else what it was given to change
function urlRules.run(job, rule, step, parts, files)
    local result
    if rule[step] then
        if job.options.noScripts then
            errors.raise(errors.REFUSED, "its rule has Lua to run, and scripts are off here.")
        end
        local environment = setmetatable({ parts = parts, files = files }, { __index = _G })
        result = assert(load(rule[step], "=" .. step, "t", environment))(parts, files)
    end
    return result or files or parts
end

---@param rule {url: string}
---@param parts table<string, string> a part called `url` is the whole address
---@return string url
function urlRules.address(rule, parts)
    if parts.url then
        return parts.url
    end
    return (rule.url:gsub("{([%w_]+)}", function(name)
        if not parts[name] then
            errors.raise(errors.INVALID_INPUT, "its rule needs a value for {%s}.", name)
        end
        return strings.percentEncode(tostring(parts[name]))
    end))
end

---The download of an archive that a server generates. A branch moves and a tag may, so a forge's archive is locked to
---the commit that its ref stands for now.
---@param job Job
---@param rule UrlRule
---@param parts table<string, string>
---@return Download
function urlRules.generatedDownload(job, rule, parts)
    local url = urlRules.address(rule, parts)
    local ref = not parts.url and parts[versionPart(rule)]
    -- The repository's address is the archive's up to /archive/, or else up to the part `repo`.
    local template = rule.url:gsub("/%-/archive/", "/archive/"):match("^(.-)/archive/")
        or rule.url:match("^(.-{repo})/")
    local refs = ref and template and gitRefs.fetch(job, urlRules.address({ url = template }, parts) .. ".git")
    local commit = refs and gitRefs.commitOf(refs, ref --[[@as string]]) or nil
    if commit then
        url = urlRules.address(rule, tables.merge(parts, { [versionPart(rule)] = commit }))
    elseif ref == "HEAD" then
        job.note("The host of " .. url .. " names no commit, so the lock has HEAD, and holds only until the"
            .. " branch moves.", true)
    end
    return { kind = "source", url = url, commit = commit }
end

return urlRules
