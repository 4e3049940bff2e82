-- The ways to choose among the downloads of a release. An install tries them in order, until one gives a package that
-- can work: the likeliest asset, the likeliest Lua file, the source archive, and last the asset that `get` would take.
local fileNames = require("infer.file_names")
local json = require("format.json")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local tables = require("util.tables")

local downloadRules = {}

---Leaves those of a release's assets that a rule would consider. With none left, the source archive is the package.
---@alias AssetFilter fun(assets: {name: string}[], repo: string): {name: string}[]

local function isLua(asset)
    return asset.name:lower():find("%.lua$")
end

-- An installer and an archive of documentation are not the package, unless it is what Grin itself packs. Of `x.lua` and
-- `x.min.lua` only the first counts, and a Lua file that is named after the repository puts the others out.
local function likelyAssets(assets, repo)
    local others = {}
    local byPlainName = {}
    for _, asset in ipairs(assets) do
        local name = asset.name:lower()
        local plain = fileNames.plain(name)
        local isLikely = name:find("%.zip%.base64$")
            or not (fileNames.isInstaller(name, repo) or fileNames.hasWord(name, nameRules.sideAssets, repo))
        if isLikely and not isLua(asset) then
            others[#others + 1] = asset
        elseif isLikely and (not byPlainName[plain] or #name < #byPlainName[plain].name) then
            byPlainName[plain] = asset
        end
    end
    local programs = tables.values(byPlainName)
    local namesakes = lists.filter(programs, function(asset)
        return fileNames.areAlike(fileNames.command(fileNames.plain(asset.name:lower())), repo)
    end)
    return lists.append(others, #namesakes > 0 and namesakes or programs)
end

---The rule that takes the source archive.
---@type AssetFilter
function downloadRules.noAssets()
    return {}
end

local LATER_RULES = {
    function(assets, repo)
        return lists.filter(likelyAssets(assets, repo), isLua)
    end,
    downloadRules.noAssets,
    function(assets)
        return assets
    end,
}

---It raises an error only if the first rule does: a tie under a later one means that the rule has nothing to offer.
---@param release Release one with a single download ignores the rules
---@param options PackageOptions
---@return Download[] downloads the different ones that the rules give, in their order
function downloadRules.alternatives(release, options)
    local downloads = { release.download(tables.merge(options, { narrowAssets = likelyAssets })) }
    for _, rule in ipairs(LATER_RULES) do
        local ok, download = pcall(release.download, tables.merge(options, { narrowAssets = rule }))
        local function isSame(other)
            return json.same(other, download)
        end
        if ok and not lists.any(downloads, isSame) then
            downloads[#downloads + 1] = download
        end
    end
    return downloads
end

return downloadRules
