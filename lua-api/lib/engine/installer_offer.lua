-- Offers a repository's own installer, in a warning of its own or as the last line of a refusal. The offer travels as
-- text, because that is all that reaches `grin-get` from either engine, and `layer.offered_installer` reads it back.
local downloadRules = require("source.download_rules")
local errors = require("errors")
local lists = require("util.lists")
local packageAnalyzer = require("source.package_analyzer")
local tables = require("util.tables")

local installerOffer = {}

local ASSET_GLOBS = { "install*.lua", "*install*.lua", "setup*.lua" }

local function isOfferable(address)
    return address:find("^https?://[A-Za-z0-9_./:@+=,%%~-]+$") and not address:find("uninstall")
end

local function assetAddress(job, entry)
    for _, release in ipairs(job.sources.seen[entry.name:lower()] or {}) do
        for _, glob in ipairs(release.version == entry.version and ASSET_GLOBS or {}) do
            local isFound, asset = pcall(release.download, { asset = glob })
            if isFound and asset.kind == "file" and isOfferable(asset.url or "") then
                return asset.url
            end
        end
    end
end

local function scriptAddress(entry, script)
    local site, ref = (entry.url or ""):match("^(.*)/archive/(.+)%.zip$")
    if script and site and not entry.options.export then
        local address = site .. "/raw/" .. ref:gsub("^refs/tags/", "") .. "/" .. script
        return isOfferable(address) and address or nil
    end
end

-- A README may also tell how to install other things, so a line that does not name the repository comes last.
local function bestLine(job, entry, fetched)
    local script, readmeLines = packageAnalyzer.installers(job, entry, fetched)
    local runLines = lists.filter(readmeLines, function(line)
        return line:find("^%w+ run ")
    end)
    local ownLine = lists.find(runLines, function(line)
        return line:lower():find(entry.name:lower():match("/.*") .. "/", 1, true)
    end)
    local address = assetAddress(job, entry) or scriptAddress(entry, script)
    return ownLine or (address and "wget run " .. address) or runLines[1] or readmeLines[1]
end

---@param complaint string what is wrong; if that has a command to try, the installer is a second choice
---@param job Job
---@param entry LockEntry
---@param fetched FetchedPackage
---@return string? offer nil if the package has no installer
function installerOffer.after(complaint, job, entry, fetched)
    local line = bestLine(job, entry, fetched)
    local opening = complaint:find("Try: ") and " also has its own installer: " or " has its own installer. Try: "
    return line and entry.name .. opening .. "grin-get " .. line
end

---@param job Job
---@param problem any why a version could not be read
---@param candidate Candidate one from a source
---@param options PackageOptions
---@return any problem with the offer as its last line, if it is that several assets could be the package
function installerOffer.afterAssetTie(job, problem, candidate, options)
    if pcall(downloadRules.alternatives, candidate.release, options) then
        return problem
    end
    local ok, offer = pcall(function()
        local download = candidate.release.download({ narrowAssets = downloadRules.noAssets })
        local entry = tables.merge(candidate, { url = download.url, options = {} })
        return installerOffer.after("", job, entry, job.sources.fetch(candidate, download, {}))
    end)
    return ok and offer and errors.new(errors.kindOf(problem), "%s\n%s", problem, offer) or problem
end

return installerOffer
