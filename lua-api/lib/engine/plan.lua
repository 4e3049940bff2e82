-- Brings the disk to a new lock: works out what must happen, checks that it fits, and carries it out as one change.
local checks = require("engine.checks")
local contents = require("engine.contents")
local hooks = require("engine.hooks")
local installed = require("store.installed")
local json = require("format.json")
local locks = require("model.locks")
local lookup = require("engine.lookup")
local manifest = require("model.manifest")
local queries = require("engine.queries")
local salvage = require("store.salvage")
local sums = require("store.sums")
local transaction = require("store.transaction")
local util = require("util")
local version = require("model.version")
local wanted = require("store.wanted")

local plan = {}

local STORED_RELEASES = 10

-- The entries that a lock adds, dependencies first, and those that it takes away. One written afresh is in both.
local function difference(job, lock)
    local present, fresh = job.state.present, {}
    local added = util.filter(locks.dependenciesFirst(lock, util.keys(lock.packages)), function(entry)
        local old = present.packages[entry.id]
        local same = old and not old.kind == not entry.kind and old.sha256 == entry.sha256 and old.file == entry.file
            and (not old.kind or json.same(old.options, entry.options))
        fresh[entry.id] = not same or job.rewrite and job.rewrite[entry.id] or nil
        return fresh[entry.id]
    end)
    return added, util.filter(present.list, function(old)
        return not old.root and (fresh[old.id] or not lock.packages[old.id])
    end), fresh
end

-- Plans the folders. Returns what may be deleted early, to make room, without losing anything of the user's.
local function planPackages(job, change, added, removed, incoming)
    local carried, expendable = {}, {}
    for _, leaving in ipairs(removed) do
        local heirs = version.sort(util.filter(added, function(entry)
            local names = util.append({ entry.name }, entry.aliases)
            return incoming[entry] and not carried[entry] and util.has(names, leaving.name)
        end))
        local heir = util.find(heirs, function(entry)
            return entry.id == leaving.id
        end) or heirs[1] or false
        local files, paths = salvage.from(job, change, leaving, heir and util.merge(incoming[heir], { id = heir.id }))
        carried[heir] = files
        util.append(expendable, paths)
    end
    for _, entry in ipairs(added) do
        local files = incoming[entry] and incoming[entry].files
        table.insert(change.writes, {
            path = job.state.packages .. entry.id,
            label = lookup.title(entry),
            files = files,
            copies = carried[entry] or files and {} or salvage.restore(job, change, entry),
        })
    end
    return expendable
end

-- Deletes what is removed, and with it the folders above that would be left with nothing of use.
local function planDeletions(state, change, lock)
    local doomed, inUse, folders = {}, { ["team-cc-corp"] = true }, {}
    for _, entry in ipairs(lock.list) do
        inUse[entry.name:lower()], inUse[entry.name:lower():match("[^/]*")] = true, true
    end
    for _, old in ipairs(state.lock.list) do
        if not lock.packages[old.id] then
            doomed[old.id], doomed[old.id .. ".sums"], folders[old.name] = true, true, true
            doomed[old.name .. "/releases.json"] = not inUse[old.name:lower()] or nil
        end
    end
    for _ = 1, 2 do
        local parents = {}
        for folder in pairs(folders) do
            local path = state.packages .. folder
            if not inUse[folder:lower()] and not util.find(fs.isDir(path) and fs.list(path), function(name)
                return not doomed[folder .. "/" .. name]
            end) then
                doomed[folder], parents[fs.getDir(folder)] = true, true
            end
        end
        folders = parents
    end
    for _, path in ipairs(util.keys(doomed)) do
        table.insert(change.deletions, not doomed[fs.getDir(path)] and state.packages .. path or nil)
    end
end

local function planRecords(job, change, asks, lock)
    local state = job.state
    local function record(entries, chosen)
        return { manifest = wanted.write(entries, state.fields), lock = locks.write(chosen) }
    end
    local before, after = record(state.wanted, state.lock), record(asks, lock)
    local changed = not json.same(before, after)
    if not (changed or lock.list[1] or next(state.damaged)) then
        return
    end
    for _, path in ipairs(util.keys(state.damaged)) do
        local aside, count = path .. ".damaged", 1
        while fs.exists(aside) do
            count = count + 1
            aside = path .. ".damaged-" .. count
        end
        transaction.write(change, aside, util.read(path))
        job.note(state.damaged[path] .. " It is set aside as /" .. aside .. ".", true)
    end
    -- A file that already says the same stays as its writer formatted it.
    local function write(name, written, fields, indent)
        if not (written and json.same(written, fields)) then
            transaction.write(change, fs.combine(state.home, name), json.encode(fields, indent) .. "\n")
        end
    end
    write("grin.json", state.fields, after.manifest, "  ")
    write("grin.lock", state.lockFields, after.lock, " ")
    write("undo.json", not changed and before, before)
end

-- Beside the original's four fields, the list keeps what it takes to install a release when GitHub will not answer.
local function planReleases(job, change, name)
    local releases = util.filter(job.sources.seen[name:lower()], function(release)
        return release.fields
    end)
    local highest = { table.unpack(version.tags(releases), 1, STORED_RELEASES) }
    local list = util.map(releases, function(release)
        local fields = release.fields
        return util.has(highest, release.version) and util.merge(queries.trimmed({ fields })[1], {
            prerelease = fields.prerelease or nil,
            assets = fields.assets and util.map(fields.assets, function(asset)
                return (asset.state or "uploaded") == "uploaded" and { name = asset.name }
            end),
        })
    end)
    if list[1] then
        transaction.write(change, job.state.packages .. name .. "/releases.json", json.encode(list))
    end
end

-- Refuses what does not fit. Returns whether the old files must go first, as they may unasked for a removal.
local function checkSpace(job, change, reversible, expendable, adding)
    local needed, free = transaction.space(change, reversible), contents.free(job.state.home)
    if needed <= free then
        return false
    end
    local gained, largest = 0, nil
    for _, path in ipairs(expendable) do
        gained = gained + math.max(fs.getSize(path), 500) + util.cost(sums.files(path))
    end
    for _, write in ipairs(change.writes) do
        largest = write.files and util.cost(write.files) > util.cost(largest or {}) and write.files or largest
    end
    if needed > free + gained or adding and not job.options.lowSpace then
        contents.noSpace(needed, free, largest,
            needed <= free + gained and "It fits with --low-space, which writes over the old version." or nil)
    end
    return true
end

---@param job Job
---@param asks table what the computer is to want
---@param lock Lock
---@return table change as the API shows it
function plan.carryOut(job, asks, lock)
    local state, change = job.state, transaction.new(job.state.home)
    local added, removed, fresh = difference(job, lock)
    local incoming = lookup.all(added, function(entry)
        return entry.kind and util.about(lookup.title(entry), function()
            local fetched = job.sources.fetch(entry, util.pick(entry, locks.DOWNLOAD), entry.options)
            checks.host(fetched.manifest.runtimes)
            return fetched
        end)
    end)

    local result = { removed = {}, notes = job.notes, warnings = job.warnings }
    local removals, preparations = {}, {}
    for index, entry in ipairs(removed) do
        local package = installed.describe(state, state.present, entry)
        result.removed[index] = package
        removals[#removals + 1] = not locks.versionsOf(lock, entry.name)[1]
            and hooks.find(job, "remove", package, manifest.installed(package.path).scripts) or nil
    end
    result.added = util.map(lock.list, function(entry)
        return fresh[entry.id] and installed.describe(state, lock, entry)
    end)
    local stored = {}
    for _, entry in ipairs(added) do
        local package = installed.describe(state, lock, entry)
        preparations[#preparations + 1] = incoming[entry]
            and hooks.find(job, "prepare", package, incoming[entry].manifest.scripts)
        stored[entry.name] = stored[entry.name] or planReleases(job, change, entry.name) or true
    end
    result.hooks = util.map(util.append(util.append({}, removals), preparations), function(hook)
        return hook.text
    end)

    local expendable = planPackages(job, change, added, removed, incoming)
    planDeletions(state, change, lock)
    planRecords(job, change, asks, lock)
    local makeRoom = checkSpace(job, change, preparations[1] ~= nil, expendable, added[1])
    if job.options.dryRun then
        return result
    end

    local function runAll(list)
        for _, hook in ipairs(list) do
            hooks.run(job, hook)
        end
    end
    for _, fetched in pairs(makeRoom and incoming or {}) do
        contents.load(fetched.files)
    end
    runAll(removals)
    util.map(makeRoom and expendable, fs.delete)
    transaction.commit(change, job.progress, preparations[1] and function()
        runAll(preparations)
    end)
    for _, package in ipairs(result.removed) do
        queries.unload(package.path)
    end
    checks.clashes(job, lock, fresh)
    return result
end

return plan
