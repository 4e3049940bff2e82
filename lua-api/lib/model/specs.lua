-- Specs, names and ids: the written ways to say which package is meant. docs/resolution.md lists the forms.
local range = require("model.range")
local util = require("util")

local specs = {}

---@class Spec
---@field kind "github"|"address"|"path"|"host"|"git"|"prefixed"|"short"
---@field target string `user/repo`, an address, a path, `PREFIX:rest` or a short name
---@field range string? nil for any version
---@field pin boolean? whether the range is the tag of a `user/repo/TAG`
---@field ref string?
---@field file string?
---@field byName boolean whether it asks for GitHub releases, which any package of that name can stand in for
---@field text string its usual spelling
---@field source string that without the range
---@field key string equal for specs that mean the same
---@field sourceKey string likewise, without the range

local NAME_PART = "^[%w._-]*[%w_-][%w._-]*$"

---@param text string
---@return boolean whether it is a `user/repo`
function specs.isName(text)
    local user, repo = text:match("^([^/]*)/(.*)")
    return user ~= nil and user:find(NAME_PART) ~= nil and repo:find(NAME_PART) ~= nil
end

---@param name string?
---@return boolean whether Grin's own code serves this package
function specs.isBuiltIn(name)
    name = name and name:lower()
    return name == "team-cc-corp/grin" or name == "elvishjerricco/grin"
end

---A name made of text such as a file's name.
---@param user string
---@param text string
---@return string
function specs.deriveName(user, text)
    text = text:sub(1, 100):gsub("[^%w._-]", "_")
    return user .. "/" .. (text:find(NAME_PART) and text or "package")
end

local function checkedName(text)
    return specs.isName(text) and text or util.fail('"%s" is not a package name. Write user/repo.', text)
end

---A name that someone gave: `user/repo`, or one word, which stands for `local/WORD`.
---@param text string
---@return string
function specs.givenName(text)
    return text:find("/") and checkedName(text) or specs.deriveName("local", text)
end

---The id of a version that came from a source.
---@param name string
---@param tag string
---@return string
function specs.id(name, tag)
    local folder = tag:sub(1, 200):gsub("[^%w._+@-]", "_"):gsub("%.sums$", "%0_")
    local reserved = folder == "" or folder:find("^%.") or folder == "releases.json" or folder == "dev"
    return name .. (reserved and "/_" or "/") .. folder
end

local function make(kind, target, wanted, pin, ref, file)
    local prefix = kind == "host" and "file:" .. (target:match("^//") or "") or kind == "git" and "git+" or ""
    local suffix = (ref and "#" .. ref or "") .. (file and ":" .. file or "")
    local sourceKey = prefix .. ((kind == "github" or kind == "short") and target:lower() or target) .. suffix
    local ending = wanted and (pin and "/" or "@") .. wanted or ""
    return {
        kind = kind, target = target, range = wanted, pin = pin, ref = ref, file = file,
        byName = kind == "github" and not ref,
        source = prefix .. target .. suffix,
        text = prefix .. target .. suffix .. ending,
        sourceKey = sourceKey,
        key = sourceKey .. ending,
    }
end

local function notASpec(text)
    util.fail('"%s" does not name a package. Write user/repo, user/repo@RANGE, an address or ./folder.', text)
end

local function checkedRef(ref, text)
    return ref and not ref:find("%.%.") and ref:match("^[^: ]+$")
        or ref and util.fail('"%s" needs a branch, tag or commit after the #.', text)
end

local function lacksScheme(text)
    return text:lower():find("^github%.com/") or text:lower():find("^pastebin%.com/")
end

local function repository(text)
    local name, mark, rest = text:match("^([^/]*/?[^/@#]*)(.?)%s*(.*)")
    while name:find("%.git$") do
        name = name:sub(1, -5)
    end
    if lacksScheme(checkedName(name)) then
        notASpec(text)
    end
    if mark == "#" then
        local ref, file = rest:match("^([^:]*):(.+)")
        return make("github", name, nil, nil, checkedRef(ref or rest, text), file)
    elseif mark == "/" and rest ~= "" then
        return make("github", name, rest, true)
    end
    return make("github", name, range.parse(rest))
end

-- The pages that stand for the package that they show, each with the spec that it means.
local PAGES = {
    { "^github%.com/([^/]+/[^/]+)$", "github:%1" },
    { "^github%.com/([^/]+/[^/]+)/tags$", "github:%1" },
    { "^github%.com/([^/]+/[^/]+)/releases$", "github:%1" },
    { "^github%.com/([^/]+/[^/]+)/releases/latest$", "github:%1" },
    { "^github%.com/([^/]+/[^/]+)/releases/tag/(.+)", "github:%1/%2" },
    { "^github%.com/([^/]+/[^/]+)/tree/(.+)", "github:%1#%2" },
    { "^github%.com/([^/]+/[^/]+)/commit/(.+)", "github:%1#%2" },
    { "^github%.com/([^/]+/[^/]+)/blob/([^/]+)/(.+)", "github:%1#%2:%3" },
    { "^gist%.github%.com/[^/]-/?([^/]+)$", "gist:%1" },
    { "^pastebin%.com/raw/([^/]+)$", "pastebin:%1" },
    { "^pastebin%.com/([^/]+)$", "pastebin:%1" },
}

local function address(url)
    local host, path = url:match("^%a+:// *([^/?#]+)([^?#]*)")
    local page = (host or notASpec(url)):lower():gsub("^www%.", "") .. path .. "/"
    page = util.unescape(page:gsub(" */[ /]*", "/"):sub(1, -2))
    local form = util.find(PAGES, function(form)
        return page:find(form[1])
    end)
    return form and specs.parse((page:gsub(form[1], form[2]))) or make("address", url)
end

local function read(text)
    local lower = text:lower()
    local head, wanted = text:match("^([^@]*)@?(.*)")
    if text == "" or text:find("%c") then
        notASpec(text)
    elseif text:find("^file:") then
        return make("host", (text:sub(6):gsub("^//", "")))
    elseif (text .. "/"):find("^%.?%.?[/\\]") then
        return make("path", text)
    elseif lower:find("^git%+") then
        return make("git", text:match("[^#]*", 5), nil, nil, checkedRef(text:match("#(.*)"), text))
    elseif lower:find("^https?://") then
        return address(text)
    elseif lacksScheme(text) then
        return address("https://" .. text)
    elseif lower:find("^github:") or lower:find("^git@github%.com:") then
        return repository(text:match(":(.*)"))
    elseif (head:match("^([^:]*):.-%S") or ""):find(NAME_PART) then
        return make("prefixed", head:match(".*%S"), wanted:find("@") and notASpec(text) or range.parse(wanted))
    elseif head:find("/") then
        return repository(text)
    elseif head:lower():find("^github%..-%.") then
        return repository((text:sub(8):gsub("%.", "/", 1)))
    end
    return make("short", head:match(NAME_PART) or notASpec(text), range.parse(wanted))
end

local known = {}

---@param text string
---@return Spec
function specs.parse(text)
    known[text] = known[text] or read(text:match("^%s*(.-)%s*$"))
    return known[text]
end

---Applies a range or a `#REF` to a spec that can take one.
---@param text string
---@param wanted string?
---@return Spec
function specs.withVersion(text, wanted)
    local spec = specs.parse(text)
    if wanted and wanted:find("^#") then
        return specs.parse(spec.source .. wanted)
    end
    local takesRange = spec.byName or spec.kind == "short" or spec.kind == "prefixed"
    return wanted and range.parse(wanted) and takesRange and specs.parse(spec.source .. "@" .. wanted) or spec
end

---A spec's text as seen from a folder of the disk: a path becomes absolute, and anything else stays as it is.
---@param text string
---@param folder string
---@return string
function specs.inFolder(text, folder)
    return specs.parse(text).kind == "path" and "/" .. fs.combine(text:find("^[/\\]") and "" or folder, text) or text
end

return specs
