-- Decides which of a computer's packages a server offers, and reads their files. Only what Grin recorded when it
-- installed a package is read, and each file must still be as it was then, so that nothing of the player's goes out.
local checksums = require("store.checksums")
local disk = require("util.disk")
local entries = require("format.entries")
local errors = require("errors")
local hash = require("format.hash")
local httpClient = require("source.http_client")
local installed = require("store.installed")
local lists = require("util.lists")
local locks = require("model.locks")
local packageCopy = require("rednet.package_copy")
local placedRecord = require("store.placed_record")
local privateDownloads = require("store.private_downloads")
local specs = require("model.specs")
local tables = require("util.tables")

local offers = {}

local NOT_FOUND = 404
local WORDS_OF_SECRETS = { "token", "key", "secret", "sig", "auth", "pass" }

---One installed package, as clients see it.
---@class Offer
---@field entry LockEntry
---@field source string its own, or its name if its own means something only on this computer
---@field download Download
---@field isPrivate boolean?

-- An address with a password or a token in it would give that away, and more than the package with it.
local function holdsSecret(address)
    local query = address:lower():match("%?(.*)") or ""
    return address:find("://[^/]*@") or lists.any(WORDS_OF_SECRETS, function(word)
        return query:find(word .. "[^=&]*=")
    end)
end

local function isPrivate(state, entry, recorded)
    if locks.isAdopted(entry) then
        -- If Grin installed it and the lock was lost, it may be any of the recorded downloads.
        return next(recorded) and checksums.read(installed.rootOf(state, entry))
    elseif recorded[entry.sha256] or holdsSecret(entry.source) or holdsSecret(entry.url or "")
            or lists.any(tables.values((entry.fileMap or {}).files or {}), holdsSecret) then
        return true
    end
    -- Grin 2.0.0 kept no record. If it could have used a token here, GitHub is asked without one.
    return settings.get("grin.github_token") and entry.apiUrl and entry.url
        -- A probe asks its job only whether it is offline.
        ---@diagnostic disable-next-line: missing-fields
        and httpClient.probe({ offline = false }, entry.url).status == NOT_FOUND
end

-- By path in the package, where each recorded file is and the checksum that it should have.
local function recordedFiles(state, entry)
    local root = installed.rootOf(state, entry)
    local placed = placedRecord.read(root)
    -- An adopted folder has no record, and one in the ROM needs none.
    local ownChecksums = checksums.read(root) or (locks.isAdopted(entry) or entry.root) and checksums.compute(root)
    if not ownChecksums or (locks.at(entry) and not placed.at) then
        errors.raise(errors.REFUSED, "the record of its files is missing on the server.")
    end
    local recorded = {}
    for path, checksum in pairs(ownChecksums) do
        recorded[path] = { location = root .. "/" .. path, checksum = checksum }
    end
    for path, checksum in pairs(placed.files) do
        recorded[placedRecord.relative(placed, path)] = { location = path, checksum = checksum }
    end
    -- The client runs the script itself, and what it made here may be this computer's own.
    local added, hasChangedAny = checksums.readPrepared(root)
    if hasChangedAny then
        errors.raise(errors.REFUSED, "its prepare script changed its files.")
    end
    for _, path in ipairs(added) do
        recorded[path] = nil
    end
    return recorded
end

---A package's files under the names that its download has for them. It fails if any is not as it was installed.
---@param state State
---@param entry LockEntry
---@return Entry[] files sorted by path
function offers.readFiles(state, entry)
    local originalPaths = {}
    for original, renamed in pairs((entry.layout or {}).rename or {}) do
        originalPaths[renamed] = original
    end
    local contentsByPath = {}
    for path, recorded in pairs(recordedFiles(state, entry)) do
        local isInside = not (fs.combine(path, "") .. "/"):find("^%.%./")
        local contents = isInside and disk.read(recorded.location)
        if not contents or checksums.of(entries.of(path, contents)) ~= recorded.checksum then
            errors.raise(errors.REFUSED, "its file %s was changed on the server.", path)
        end
        contentsByPath[originalPaths[path] or path] = contents
    end
    return entries.ofAll(contentsByPath)
end

local function toOffer(state, entry)
    local offer = { entry = entry, source = entry.source, download = tables.pick(entry, locks.DOWNLOAD) }
    local isRemote = (entry.url or entry.apiUrl or ""):find("^https?://") or entry.fileMap
        or specs.parse(entry.source).kind == "git"
    if not isRemote then
        offer.source = entry.name
        offer.download = {
            kind = entry.kind ~= "folder" and entry.kind or "source",
            file = entry.file,
            sha256 = entry.sha256 or hash.sha256(packageCopy.joinFiles(offers.readFiles(state, entry))),
        }
    end
    return offer
end

---@param state State
---@param withPrivate boolean? whether private packages are offered too
---@return Offer[] offered
---@return table<LockEntry, string> withheld why each of the others is not
function offers.list(state, withPrivate)
    local recorded = privateDownloads.read(state.home)
    local offered, withheld = {}, {}
    for _, entry in ipairs(state.present.list) do
        if locks.isInstaller(entry) then
            withheld[entry] = "an installer made it for this computer."
        elseif locks.isDev(entry) then
            withheld[entry] = "it is a working folder."
        elseif not withPrivate and isPrivate(state, entry, recorded) then
            withheld[entry] = "it is private. To offer it, add --private."
        else
            offered[#offered + 1] = tables.merge(toOffer(state, entry), { isPrivate = recorded[entry.sha256] })
        end
    end
    return offered, withheld
end

return offers
