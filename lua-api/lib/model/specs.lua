-- Parses specs: the written ways to say where a package comes from and which versions will do. Spellings that mean the
-- same get the same `key`. docs/reference/resolution.md lists the forms.
local errors = require("errors")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local range = require("model.range")
local strings = require("util.strings")

local specs = {}

---@class Spec
---@field kind "github"|"address"|"path"|"host"|"git"|"prefixed"|"short"
---@field target string `user/repo`, an address, a path, `PREFIX:rest` or a short name
---@field range string? nil for any version
---@field pin boolean? whether the range is the tag of a `user/repo/TAG`
---@field ref string? a branch, tag or commit
---@field file string? one file of a repository
---@field byName boolean whether it asks for GitHub releases, which any package of that name can stand in for
---@field text string its usual spelling
---@field source string that without the range
---@field key string equal for specs that mean the same
---@field sourceKey string likewise, without the range

-- The hosts whose addresses may be written without a scheme, whatever follows them.
local WELL_KNOWN_HOSTS = {
    "github.com", "www.github.com", "gist.github.com", "codeload.github.com", "raw.githubusercontent.com",
    "gist.githubusercontent.com", "pastebin.com", "www.pastebin.com", "gitlab.com", "codeberg.org",
}

local parsedSpecs = {}

-- Adds the fields that follow from `kind`, `target`, `range`, `pin`, `ref` and `file`.
local function newSpec(spec)
    local source = spec.target
    if spec.kind == "host" then
        source = "file:" .. (source:match("^//") or "") .. source
    elseif spec.kind == "git" then
        source = "git+" .. source
    end
    local sourceKey = source
    if spec.kind == "github" or spec.kind == "short" then
        sourceKey = source:lower()
    end
    local refAndFile = (spec.ref and "#" .. spec.ref or "") .. (spec.file and ":" .. spec.file or "")
    local versions = ""
    if spec.range then
        versions = (spec.pin and "/" or "@") .. spec.range
    end
    spec.byName = spec.kind == "github" and not spec.ref
    spec.source = source .. refAndFile
    spec.text = spec.source .. versions
    spec.sourceKey = sourceKey .. refAndFile
    spec.key = spec.sourceKey .. versions
    return spec
end

local function raiseNotASpec(text)
    errors.raise(errors.INVALID_INPUT,
        '"%s" does not name a package. Write user/repo, user/repo@RANGE, an address or ./folder.', text)
end

-- A space is allowed after a slash, where it may be in the name of a folder that follows the branch.
local function checkedRef(ref, text)
    if ref and (ref:find("%.%.") or ref:find("^[^/]* ") or not ref:find("^[^:]+$")) then
        errors.raise(errors.INVALID_INPUT, '"%s" needs a branch, tag or commit after the #.', text)
    end
    return ref
end

-- It is one on a well-known host, or that of a Lua file or an archive on any host.
local function isAddressWithoutScheme(text)
    local lower = text:lower()
    local extension = lower:match("^[%w_-]+%.[%w_.-]+/[^@#]*%.(%l+)$")
    return lists.contains(WELL_KNOWN_HOSTS, lower:match("^([^/]*)/"))
        or lists.contains({ "lua", "zip", "gz" }, extension)
end

local function parseRepository(text)
    local name, separator, rest = text:match("^([^/]*/?[^/@#]*)(.?)%s*(.*)")
    while name:find("%.git$") do
        name = name:gsub("%.git$", "")
    end
    packageNames.check(name)
    if isAddressWithoutScheme(name) or isAddressWithoutScheme(text) then
        raiseNotASpec(text)
    elseif separator == "#" then
        local ref, file = rest:match("^([^:]*):(.+)")
        return newSpec({ kind = "github", target = name, ref = checkedRef(ref or rest, text), file = file })
    elseif separator == "/" and rest ~= "" then
        return newSpec({ kind = "github", target = name, range = rest, pin = true })
    end
    return newSpec({ kind = "github", target = name, range = range.parse(rest) })
end

local function parseAddress(url)
    local host, path = url:match("^%a+:// *([^/?#]+)([^?#]*)")
    if not host then
        raiseNotASpec(url)
    end
    local meant = require("model.web_pages").specOf(host, path, url)
    if meant then
        return specs.parse(meant)
    end
    return newSpec({ kind = "address", target = url })
end

-- The host and path of an address for Git's own protocols.
local function splitGitRemote(text)
    local lower = text:lower()
    local start = lower:match("^git@()") or lower:match("^ssh://git@()") or lower:match("^git://()")
    if start then
        return text:sub(start):match("^([^:/]+)[:/](.+)")
    end
end

-- Takes off what a README puts round a spec: quotes or angle brackets, or the command that clones it.
local function unwrap(text)
    local inside = text:match("^[\"'`<](.*)[\"'`>]$") or text:match("^git clone (.*)")
        or text:match("^gh repo clone (.*)")
    return inside and strings.trim(inside) or text
end

local function parse(text)
    local lower = text:lower()
    local beforeRange, writtenRange = text:match("^([^@]*)@?(.*)")
    local remoteHost, remotePath = splitGitRemote(text)
    local prefix = beforeRange:match("^([^:]*):.-%S")
    if text == "" or text:find("%c") then
        raiseNotASpec(text)
    elseif text:find("^file:") then
        return newSpec({ kind = "host", target = text:match(":(.*)"):gsub("^//", "") })
    elseif (text .. "/"):find("^%.?%.?[/\\]") then
        return newSpec({ kind = "path", target = text })
    elseif lower:find("^git%+") then
        return newSpec({ kind = "git", target = text:match("%+([^#]*)"), ref = checkedRef(text:match("#(.*)"), text) })
    elseif lower:find("^https?://") then
        return parseAddress(text)
    elseif isAddressWithoutScheme(text) then
        return parseAddress("https://" .. text)
    elseif lower:find("^github:") then
        return parseRepository(text:match(":(.*)"))
    elseif remoteHost then
        if remoteHost:lower() ~= "github.com" then
            errors.raise(errors.INVALID_INPUT, "Grin reaches Git over HTTPS alone. Write git+https://%s/%s",
                remoteHost, remotePath)
        end
        return parseRepository(remotePath)
    elseif prefix and packageNames.isPart(prefix) then
        if writtenRange:find("@") then
            raiseNotASpec(text)
        end
        return newSpec({ kind = "prefixed", target = beforeRange:match(".*%S"), range = range.parse(writtenRange) })
    elseif beforeRange:find("/") then
        return parseRepository(text)
    elseif beforeRange:lower():find("^github%..-%.") then
        -- This is `github.user.repo`.
        return parseRepository((text:match("%.(.*)"):gsub("%.", "/", 1)))
    elseif not packageNames.isPart(beforeRange) then
        raiseNotASpec(text)
    end
    return newSpec({ kind = "short", target = beforeRange, range = range.parse(writtenRange) })
end

---@param text string
---@return Spec spec shared between callers, so it must not be changed
function specs.parse(text)
    if not parsedSpecs[text] then
        parsedSpecs[text] = parse(unwrap(strings.trim(text)))
    end
    return parsedSpecs[text]
end

---@param spec Spec
---@return boolean whether it means a whole GitHub repository, whose name is then the package's
function specs.isRepository(spec)
    return spec.kind == "github" and not spec.file
end

---Applies a range or a `#REF` to a spec that can take one.
---@param text string
---@param wanted string?
---@return Spec
function specs.withVersion(text, wanted)
    local spec = specs.parse(text)
    if not wanted then
        return spec
    elseif wanted:find("^#") then
        return specs.parse(spec.source .. wanted)
    end
    local takesRange = spec.byName or spec.kind == "short" or spec.kind == "prefixed"
    if range.parse(wanted) and takesRange then
        return specs.parse(spec.source .. "@" .. wanted)
    end
    return spec
end

---A spec's text as seen from a folder of the disk: a path becomes absolute, and anything else stays as it is.
---@param text string
---@param folder string
---@return string
function specs.inFolder(text, folder)
    if specs.parse(text).kind ~= "path" then
        return text
    elseif text:find("^[/\\]") then
        return "/" .. fs.combine("", text)
    end
    return "/" .. fs.combine(folder, text)
end

return specs
