-- URL rules, which turn `PREFIX:rest` into an address. The setting `grin.rules` is a table of them by prefix, or that
-- as JSON; docs/sources.md describes the fields.
local json = require("format.json")
local util = require("util")
local web = require("source.web")

local rules = {}

local FORGES = {
    gitlab = "https://gitlab.com/{user}/{repo}/-/archive/{version}/source.zip",
    codeberg = "https://codeberg.org/{user}/{repo}/archive/{version}.zip",
}

---@param prefix string
---@return table? rule
function rules.find(prefix)
    local configured = settings.get("grin.rules") or {}
    local given = (type(configured) == "string" and json.decode(configured, "grin.rules") or configured)[prefix]
    local base = FORGES[prefix] and { pattern = "{user}/{repo}#{version}", url = FORGES[prefix], generated = true }
    local rule = util.merge(base or { pattern = "{name}" }, type(given) == "string" and { url = given } or given)
    rule.defaults = util.merge({ version = base and "HEAD" }, rule.defaults)
    return rule.url and rule
end

---The parts of a spec. Each takes the text up to what follows it in the pattern; where that is missing it takes the
---rest, and the later parts take their defaults.
---@param rule table
---@param text string what follows the prefix
---@param tag string?
---@return table<string, string>
function rules.match(rule, text, tag)
    local parts, start = util.merge(rule.defaults, { version = tag }), rule.pattern:match("^[^{]*")
    local rest, fits = text:sub(#start + 1), text:sub(1, #start) == start and not ("/" .. text .. "/"):find("/%.%./")
    for name, following in rule.pattern:gmatch("{([%w_]+)}([^{]*)") do
        local stop = following ~= "" and rest:find(following, 1, true) or #rest + 1
        parts[name] = stop > 1 and rest:sub(1, stop - 1) or parts[name]
        rest, fits = rest:sub(stop + #following), fits and parts[name]
    end
    parts.version = tag or parts.version
    return fits and rest == "" and parts or util.fail("it does not fit the rule's pattern, %s.", rule.pattern)
end

---Runs a rule's `before` or `after`, if it has that one.
---@param job Job
---@param rule table
---@param step "before"|"after"
---@param parts table<string, string>
---@param files table<string, string>? contents by path
---@return table result what the Lua returned, or else what it was given to change
function rules.run(job, rule, step, parts, files)
    if rule[step] and job.options.noScripts then
        util.fail("its rule has Lua to run, and scripts are off here.")
    end
    local environment = setmetatable({ parts = parts, files = files }, { __index = _G })
    return assert(load(rule[step] or "", "=" .. step, "t", environment))(parts, files) or files or parts
end

---@param rule table
---@param parts table<string, string>
---@return string url
function rules.address(rule, parts)
    return parts.url or (rule.url:gsub("{([%w_]+)}", function(name)
        return web.escape(tostring(parts[name] or util.fail("its rule needs a value for {%s}.", name)))
    end))
end

return rules
