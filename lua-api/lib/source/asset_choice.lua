-- Chooses which of a GitHub release's assets is the package. It never guesses between two: that is an error which
-- lists them. docs/reference/resolution.md has the order of preference.
local archive = require("format.archive")
local errors = require("errors")
local glob = require("model.glob")
local lists = require("util.lists")
local strings = require("util.strings")

local assetChoice = {}

local function namesOf(assets)
    return strings.summarise(lists.map(assets, function(asset)
        return asset.name
    end))
end

-- The assets whose names, in lower case, pass the test; nil if none does.
local function named(assets, test)
    local found = lists.filter(assets, function(asset)
        return test(asset.name:lower())
    end)
    return #found > 0 and found or nil
end

local function matchingGlob(assets, pattern)
    local found = named(assets, glob.any({ pattern:lower() }))
    if not found then
        local known = #assets > 0 and namesOf(assets) or "none"
        errors.raise(errors.NOT_FOUND, "no asset matches %s. It has %s.", pattern, known)
    end
    return found
end

local function isOriginalFormat(name)
    return name:find("%.zip%.base64$")
end

-- `grin publish` adds a copy of the archive under a name that sorts first, which is no rival to the archive itself.
local function withoutCopies(assets)
    return lists.filter(assets, function(asset)
        return not lists.any(assets, function(original)
            local prefix = asset.name:sub(1, -#original.name - 1)
            return (prefix == "0-" or prefix:find("^%-+$")) and prefix .. original.name == asset.name
                and isOriginalFormat(original.name:lower())
        end)
    end)
end

local function isLua(name)
    return name:find("%.lua$")
end

local function firstAssets(assets, repo, options)
    local function isNamedAsRepo(name)
        return archive.stem(name) == repo
    end
    local function startsAsRepo(name)
        return strings.startsWith(name, repo)
    end

    local archives = named(assets, isOriginalFormat) or named(assets, archive.hasArchiveName)
    if archives then
        return named(archives, isNamedAsRepo) or named(archives, startsAsRepo) or archives
    elseif options.export or options.include then
        -- These options pick among files, so a single Lua file is not what is meant.
        return {}
    end
    return named(assets, isLua) or {}
end

---@param assets {name: string}[] as GitHub describes them
---@param repo string the repository's name without its owner, in lower case
---@param options PackageOptions|{narrowAssets: AssetFilter?} an install passes a filter along with the options
---@return table? asset nil if the package is the release's source archive
function assetChoice.choose(assets, repo, options)
    ---@type table[]
    local candidates
    if options.asset then
        candidates = matchingGlob(assets, options.asset)
    else
        candidates = firstAssets(options.narrowAssets and options.narrowAssets(assets, repo) or assets, repo, options)
    end
    candidates = withoutCopies(candidates)
    if #candidates > 1 then
        errors.raise(errors.INVALID_INPUT,
            "it has several assets that could be the package: %s. Choose one with --asset NAME.", namesOf(candidates))
    end
    return candidates[1]
end

return assetChoice
