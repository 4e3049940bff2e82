-- Sees to it that nothing of the user's is lost when a package's folder goes.
local glob = require("model.glob")
local manifest = require("model.manifest")
local sums = require("store.sums")
local util = require("util")

local salvage = {}

-- The last place where something of this package was saved, if any, and the next free one.
local function places(state, id)
    local first = fs.combine(state.home, "saved/" .. id)
    local parent, count = fs.getDir(first), fs.exists(first) and 1 or 0
    -- The highest number counts, since the user may have deleted earlier copies.
    for _, name in ipairs(fs.isDir(parent) and fs.list(parent) or {}) do
        local folder, number = name:match("^(.*)%-([1-9]%d*)$")
        count = folder == fs.getName(first) and #number < 10 and math.max(count, tonumber(number)) or count
    end
    if count == 0 then
        return nil, first
    end
    return count == 1 and first or first .. "-" .. count, first .. "-" .. count + 1
end

---Carries the user's files into the successor where `keep` says so, and saves the rest.
---@param job Job
---@param change Transaction
---@param leaving table an entry
---@param successor {id: string, files: Entry[], manifest: table}? what takes the package's place
---@return Entry[] carried
---@return string[] expendable the paths that hold nothing of the user's
function salvage.from(job, change, leaving, successor)
    local root = job.state.packages .. leaving.id
    local edits, carried, own, expendable = sums.edits(root), {}, {}, {}
    local kept = glob.any(successor and util.append(manifest.installed(root).keep or {}, successor.manifest.keep))

    for _, file in ipairs(sums.files(root)) do
        local edit, path = edits and edits[file.path], file.path:lower() .. "/"
        if edit == "same" then
            expendable[#expendable + 1] = root .. "/" .. file.path
        elseif (kept(file.path) or edit == "added" and successor and successor.id == leaving.id)
            and not util.find(successor.files, function(new)
                -- One of the two would have to be a folder where the other is a file.
                local other = new.path:lower() .. "/"
                return new.path ~= file.path and other:sub(1, #path) == path:sub(1, #other)
            end) then
            carried[#carried + 1] = file
        else
            own[#own + 1] = file.path
        end
    end

    local title, saved = leaving.name .. " " .. leaving.version, select(2, places(job.state, leaving.id))
    if not (edits and leaving.kind) then
        table.insert(change.rescues, { from = root, to = saved })
        job.note(((edits and "The lock does not say where %s came from" or "Grin did not install %s")
            .. ", so its folder is moved to /%s. Delete that to free the space."):format(title, saved), true)
        return carried, {}
    elseif own[1] then
        for _, path in ipairs(own) do
            table.insert(change.rescues, { from = root .. "/" .. path, to = saved .. "/" .. path })
        end
        job.note(("%s has files that were edited or added (%s). They are moved to /%s."):format(
            title, util.some(own), saved), true)
    end
    return carried, (own[1] or carried[1]) and expendable or { root }
end

---The files of an adopted package, from where they were saved.
---@param job Job
---@param change Transaction
---@param entry table
---@return Entry[]
function salvage.restore(job, change, entry)
    local saved = places(job.state, entry.id)
        or util.fail("%s cannot be brought back: Grin did not install it, and its saved folder is gone.", entry.id)
    util.append(change.deletions, { saved, job.state.packages .. entry.id .. ".sums" })
    return sums.files(saved)
end

return salvage
