-- Upgrades Grin itself, for `grin-get upgrade --self`. It downloads the installer `grin-get.lua`, checks it against the
-- `SHA256SUMS` beside it, and runs it. The installer makes the change by a journal, so it happens whole or not at all.
local errors = require("errors")
local folderLock = require("engine.folder_lock")
local hash = require("format.hash")
local httpClient = require("source.http_client")
local packageNames = require("model.package_names")
local serverAddresses = require("source.server_addresses")
local staticServers = require("source.static_servers")
local version = require("model.version")

local selfUpgrade = {}

local INSTALLER, SUMS = "grin-get.lua", "SHA256SUMS"

---@class SelfUpgrade
---@field version string the one that is on offer
---@field from string the mirror or repository that offers it
---@field isNewer boolean

-- The installer's hash in a list as `sha256sum` writes it.
local function listedHash(sums)
    return ("\n" .. (sums or "") .. "\n"):match("\n(%x+) [ *]grin%-get%.lua\r?\n")
end

-- As for a package, a mirror comes before GitHub.
local function findOffer(job)
    local mirrored = staticServers.firstAnswer(job, function(server)
        local sha256 = listedHash(staticServers.read(job, server .. "/" .. SUMS))
        return sha256 and { from = server, folder = server, sha256 = sha256 }
    end)
    local repository = packageNames.HOME_REPOSITORY
    if mirrored then
        return mirrored
    elseif repository == "" then
        errors.raise(errors.NOT_FOUND, "No mirror offers Grin, and this build does not know where Grin's releases are."
            .. " To upgrade it, run a newer %s.", INSTALLER)
    end
    local folder = serverAddresses.githubSite() .. "/" .. repository .. "/releases/latest/download"
    local sha256 = listedHash((httpClient.get(job, folder .. "/" .. SUMS)))
        or errors.raise(errors.NOT_FOUND, "%s has no release with a %s and its hash.", repository, INSTALLER)
    return { from = repository, folder = folder, sha256 = sha256 }
end

local function runInstaller(job, installer)
    local holder = folderLock.acquire(job.progress)
    job.progress("")
    local ok, problem = pcall(installer)
    folderLock.release(holder)
    if not ok then
        errors.rethrow(problem)
    end
end

---@param job Job
---@param shell table
---@return SelfUpgrade
function selfUpgrade.run(job, shell)
    local offer = findOffer(job)
    local location = offer.folder .. "/" .. INSTALLER
    job.progress("Downloading " .. INSTALLER)
    local text = staticServers.read(job, location) or errors.raise(errors.NOT_FOUND, "%s was not found.", location)
    errors.about(location, hash.verify, hash.sha256(text), offer.sha256:lower())

    local offered = ("\n" .. text):match("\n%-%- Grin (%d[^%s:]*):")
    local installer = load(text, "=" .. INSTALLER, "t", setmetatable({ shell = shell }, { __index = _G }))
    if not (offered and installer) then
        errors.raise(errors.INVALID_INPUT, "%s is not Grin's installer.", location)
    end
    local isNewer = version.isAbove({ version = offered }, { version = grin.VERSION })
    if isNewer and not job.options.dryRun then
        runInstaller(job, installer)
    end
    return { version = offered, from = offer.from, isNewer = isNewer }
end

return selfUpgrade
