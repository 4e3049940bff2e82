-- Picks the best of a source's releases for one requirement or several. The choice stays in the installed version's
-- family of tags, does not go below that version, and passes over releases that lack the wanted asset or that this
-- computer cannot run. Each of these gives way if it would leave nothing to choose.
local errors = require("errors")
local lists = require("util.lists")
local range = require("model.range")
local releaseChoice = require("model.release_choice")
local version = require("model.version")

local releasePreference = {}

---A tag's family, where the repository's own name, as in `tool-1.2`, is the same as no family.
---@param release {name: string, version: string}
---@return string
function releasePreference.familyOf(release)
    local family = version.family(release.version)
    return family == release.name:lower():match("/(.*)"):gsub("%W", "") and "" or family
end

---@param releases Release[]
---@param tag string?
---@return Release?
function releasePreference.tagged(releases, tag)
    return lists.find(releases, function(release)
        return release.version == tag
    end)
end

---@param release Release
---@param options PackageOptions
---@return boolean? whether the option `asset` names something that the release does not have
function releasePreference.lacksAsset(release, options)
    -- Any other failure is reported when the release is fetched.
    return options.asset and errors.is(select(2, pcall(release.download, options)), errors.NOT_FOUND)
end

local function narrow(releases, test)
    local passing = lists.filter(releases, test)
    return #passing > 0 and passing or releases
end

local function isNumbered(entry)
    return entry and #version.parse(entry.version).numbers > 0
end

local function isStable(release)
    return version.parse(release.version).stable
end

-- A repository of several products tags those in its folders as `cli/v1.1`, and its main one plainly.
local function isOfMainProduct(release)
    return not release.version:find("/") or releasePreference.familyOf(release) == ""
end

-- What a tag names after its numbers, such as "mc.1.20".
local function platformOf(entry)
    local parsed = version.parse(entry.version)
    return parsed.isVariant and parsed.suffix[1]:find("%a") and table.concat(parsed.suffix, ".")
end

-- Dates and ordinary versions have no common order. The other scheme counts only if its best release is above the best
-- of the installed one, so that a late backport cannot send upgrades back and forth between the two.
local function notBelow(floor, releases)
    local own, others = {}, {}
    for _, release in ipairs(releases) do
        local isSameScheme = version.parse(release.version).isDate == version.parse(floor.version).isDate
        table.insert(isSameScheme and own or others, release)
    end
    local other = releaseChoice.best(others)
    local mayCross = other and releaseChoice.isAbove(other, releaseChoice.best(own) --[[@as Release]])
        and releaseChoice.isAbove(other, floor)
    return lists.append(mayCross and others or {}, lists.filter(own, function(release)
        return not releaseChoice.isAbove(floor, release)
    end))
end

local function preferred(releases, group)
    for _, pending in ipairs(group) do
        releases = narrow(releases, function(release)
            return range.allows(pending.spec, release.version, true)
        end)
        if isNumbered(pending.relative) then
            releases = narrow(releases, function(release)
                return releasePreference.familyOf(release) == releasePreference.familyOf(pending.relative)
            end)
        end
        local mainProduct = lists.filter(releases, isOfMainProduct)
        if lists.any(mainProduct, isStable) then
            releases = mainProduct
        end
        local floor = isNumbered(pending.installed) and releasePreference.tagged(releases, pending.installed.version)
        if floor then
            releases = notBelow(floor, releases)
        end
    end
    local best = releaseChoice.best(releases)
    local platform = group[1].relative and platformOf(group[1].relative)
    -- Of one version's builds, the one for the same platform as before is taken.
    return platform and lists.find(releases, function(release)
        ---@cast best -nil
        return platformOf(release) == platform
            and version.parse(release.version).precedenceKey == version.parse(best.version).precedenceKey
    end) or best
end

---The best release that every requirement allows. One whose tag is spelled exactly as a range is comes first.
---@param releases Release[]
---@param group PendingRequirement[]
---@param unrunnable table<string, true>? the releases that need another host, as "NAME TAG"
---@return Release?
function releasePreference.best(releases, group, unrunnable)
    local allowed = lists.filter(releases, function(release)
        return lists.all(group, function(pending)
            return range.allows(pending.spec, release.version)
        end)
    end)
    for _, pending in ipairs(group) do
        local spelled = releasePreference.tagged(allowed, pending.spec.range)
        if spelled then
            return spelled
        end
    end
    local first = preferred(allowed, group)
    while #allowed > 0 do
        local best = preferred(allowed, group)
        local isUnusable = (unrunnable or {})[best.name .. " " .. best.version] or lists.any(group, function(pending)
            return releasePreference.lacksAsset(best, pending.requirement)
        end)
        if not isUnusable then
            return best
        end
        allowed = lists.filter(allowed, function(release)
            return release ~= best
        end)
    end
    return first
end

return releasePreference
