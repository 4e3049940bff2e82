-- What a server gives out, by path. To a client it looks like a mirror: an index, and a list of releases for each
-- source. Copies of the installed packages stand in for the downloads, and `setup` is Grin itself. A path is only ever
-- compared with these, and never looked up on the disk.
local copyWriter = require("rednet.copy_writer")
local disk = require("util.disk")
local errors = require("errors")
local hash = require("format.hash")
local installed = require("store.installed")
local json = require("format.json")
local lists = require("util.lists")
local locks = require("model.locks")
local offers = require("rednet.offers")
local requirementParser = require("model.requirement_parser")
local scripts = require("rednet.scripts")
local specs = require("model.specs")
local tables = require("util.tables")

local resources = {}

local function addRelease(releaseLists, path, offer)
    local entry = offer.entry
    local list = releaseLists[path] or { name = entry.name, releases = {} }
    local release = tables.merge(offer.download, { version = entry.version, options = entry.options })
    table.insert(list.releases, release)
    -- A client that names no asset gets the one that the server chose.
    if entry.options.asset then
        local options = tables.copy(entry.options)
        options.asset = nil
        table.insert(list.releases, tables.merge(release, { options = options }))
    end
    releaseLists[path] = list
end

-- Each package is listed under its source. It is also listed under its names, unless releases of that name are here.
local function listReleases(offered)
    local bySource, byName = {}, {}
    for _, offer in ipairs(offered) do
        local spec = specs.parse(offer.source)
        if not spec.byName then
            addRelease(bySource, "sources/" .. hash.sha256(spec.source) .. ".json", offer)
        end
        for _, name in ipairs(lists.concat({ offer.entry.name }, offer.entry.aliases)) do
            addRelease(spec.byName and bySource or byName, "packages/" .. name:lower() .. ".json", offer)
        end
    end
    return tables.merge(byName, bySource)
end

-- The short name of a package is its repository's, or `user-repo` if that is taken. It carries the server's options.
local function listShortNames(state, offered)
    local packages = setmetatable({}, json.OBJECT)
    for _, offer in ipairs(offered) do
        local entry = offer.entry
        if locks.active(state.present, entry.name) == entry then
            local user, repo = entry.name:lower():match("(.*)/(.*)")
            local item = tables.merge(entry.options, { from = offer.source, description = locks.title(entry) })
            item.name = not specs.isRepository(specs.parse(offer.source)) and entry.name or nil
            packages[packages[repo] and user .. "-" .. repo or repo] = item
        end
    end
    return { packages = packages }
end

-- The hash of a generated archive depends on the options, so such a download is also found by its address.
local function findOffer(offered, request)
    local wanted = request.download
    local byHash = lists.filter(offered, function(offer)
        return offer.download.sha256 == wanted.sha256
    end)
    local byAddress = lists.filter(offered, function(offer)
        return wanted.kind == "source" and offer.entry.name:lower() == request.name:lower()
            and offer.download.url == wanted.url and offer.download.apiUrl == wanted.apiUrl
    end)
    local namesake = lists.find(byHash, function(offer)
        return offer.entry.name:lower() == request.name:lower()
    end)
    return namesake or byHash[1] or #byAddress == 1 and byAddress[1]
end

local function problemWithFiles(state, entry)
    local isWhole, problem = pcall(offers.readFiles, state, entry)
    return not isWhole and tostring(problem) or nil
end

---@param withPrivate boolean? whether private packages are offered too
---@param report fun(text: string, isWarning: boolean?) tells the server's owner what is offered, and what is not
---@return RednetResources
function resources.new(withPrivate, report)
    local home = fs.combine(grin.getGrinDir(), "")
    local lockText, state, offered, documents

    local function refresh()
        local current = disk.read(home .. "/grin.lock") or ""
        -- While a change is being made, the folders and the lock may disagree.
        if current == lockText or (state and fs.exists(home .. "/.change")) then
            return false
        end
        local withheld
        state = installed.read(home)
        offered, withheld = offers.list(state, withPrivate)
        documents = tables.merge(listReleases(offered), { ["index.json"] = listShortNames(state, offered) })
        lockText = current
        for _, entry in ipairs(state.present.list) do
            local reason = withheld[entry] or problemWithFiles(state, entry)
            if reason then
                report(locks.title(entry) .. " is not offered: " .. reason, true)
            else
                report("Offering " .. locks.title(entry))
            end
        end
        return true
    end

    local function read(path)
        if path == "setup" then
            return scripts.setup()
        elseif path == "grin-get.lua" or path == "SHA256SUMS" then
            -- These are what `grin-get upgrade --self` asks any mirror for.
            local installer = "-- Grin @GRIN_VERSION@: from a rednet server\n" .. scripts.setup()
            return path == "grin-get.lua" and installer or hash.sha256(installer) .. "  grin-get.lua\n"
        end
        local requestJson = path:match("^copy (.*)")
        if not requestJson then
            return documents[path] and json.encode(documents[path])
        end
        local request = json.decode(requestJson, "the request")
        local offer = findOffer(offered, request)
        if not offer then
            return nil
        end
        local title = locks.title(offer.entry)
        local options = requirementParser.options(request.options or {})
        local copy = errors.about(title, copyWriter.write, state, offer, options)
        report("Sending " .. title)
        return copy
    end

    return { read = read, refresh = refresh }
end

return resources
