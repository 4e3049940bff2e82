-- The `releases.json` in a repository's folder: its highest releases as of the last install. The original's API reads
-- it, and it stands in when GitHub will not answer. It is only a cache, so one that is damaged counts as empty.
local disk = require("util.disk")
local json = require("format.json")
local lists = require("util.lists")
local releaseChoice = require("model.release_choice")
local tables = require("util.tables")

local storedReleases = {}

local MOST_RELEASES = 10
local ORIGINAL_FIELDS = { "tag_name", "name", "published_at", "target_commitish" }

---@param folder string a repository's
---@return string path
function storedReleases.pathFor(folder)
    return folder .. "/releases.json"
end

---@param folder string a repository's
---@return table[] releases as GitHub describes them
function storedReleases.read(folder)
    local text = disk.read(storedReleases.pathFor(folder)) or "[]"
    local ok, releases = pcall(json.decode, text, "", { skip = "body" })
    return ok and releases or {}
end

---Releases with only the fields that the original kept. Whatever is not a release is left out.
---@param releases table[] as GitHub describes them
---@return table[]
function storedReleases.inOriginalShape(releases)
    local shaped = {}
    for _, release in ipairs(releases) do
        if type(release) == "table" and type(release.tag_name) == "string" then
            shaped[#shaped + 1] = tables.pick(release, ORIGINAL_FIELDS)
        end
    end
    return shaped
end

-- Beside the original's fields, the list keeps what it takes to install the release.
local function storedForm(fields)
    local stored = tables.pick(fields, ORIGINAL_FIELDS)
    stored.prerelease = fields.prerelease or nil
    if fields.assets then
        stored.assets = {}
        for _, asset in ipairs(fields.assets) do
            if (asset.state or "uploaded") == "uploaded" then
                table.insert(stored.assets, { name = asset.name })
            end
        end
    end
    return stored
end

---@param releases Release[]? what a source listed
---@return string? text the file's; nil if GitHub described none of them
function storedReleases.encode(releases)
    local described = lists.filter(releases, function(release)
        return release.fields
    end)
    local highestTags = { table.unpack(releaseChoice.tags(described), 1, MOST_RELEASES) }
    local stored = {}
    for _, release in ipairs(described) do
        if lists.contains(highestTags, release.version) then
            stored[#stored + 1] = storedForm(release.fields)
        end
    end
    if #stored > 0 then
        return json.encode(stored)
    end
end

return storedReleases
