-- Finds out what a chosen version needs: from the lock where that still holds, else from its manifest.
local json = require("format.json")
local locks = require("model.locks")
local manifest = require("model.manifest")
local specs = require("model.specs")
local util = require("util")

local opener = {}

local ADDRESS = { "kind", "url", "apiUrl", "file", "commit" }

---@param a table
---@param b table
---@return boolean whether a lock would record the two alike
function opener.sameOptions(a, b)
    return json.same(manifest.lockedOptions(a), manifest.lockedOptions(b))
end

---The options that a node's requirements add up to. An adopted folder stays as it is.
---@param node table
---@return table
function opener.wantedOptions(node)
    if not node.choice.release and not node.choice.kind then
        return node.choice.options
    end
    local options = node.asks[1].requirement
    for _, ask in ipairs(node.asks) do
        local earlier, later = options, ask.requirement
        local function joined(field)
            return util.unique(util.append(util.append({}, earlier[field]), later[field]))
        end
        options = util.merge(later, earlier)
        options.include = options.include and joined("include")
        options.resources = earlier.resources and later.resources and joined("resources")
    end
    return options
end

local function downloadOf(goal, node)
    local choice, options = node.choice, node.options
    if not choice.release and choice.kind and options.asset == choice.options.asset then
        return util.pick(choice, locks.DOWNLOAD)
    end
    local from = specs.parse(choice.source).byName and choice.source .. "/" .. choice.version or choice.source
    local requirement = util.merge(options, { from = from })
    local release = choice.release or util.find(goal.sources.list(requirement), function(listed)
        return listed.version == choice.version
    end) or util.fail("its source no longer has this version.")
    return release.download(options)
end

-- Makes a path in a local folder's manifest absolute. Nothing that was downloaded may name one.
local function anchored(requirement, node)
    local kind = specs.parse(requirement.from).kind
    if (kind == "path" or kind == "host") and node.download.kind ~= "folder" then
        util.fail("its manifest depends on the path %s, which only a local folder may do.", requirement.from)
    end
    return util.merge(requirement, { from = specs.inFolder(requirement.from, node.choice.source) })
end

---Sets a node's `download`.
---@param goal Goal
---@param node table
---@return table[] requirements in the lock's order
function opener.open(goal, node)
    local choice, options = node.choice, node.options
    local earlier = choice.release and goal.previous.packages[choice.id] or not choice.release and choice
    local unchanged = earlier and opener.sameOptions(options, earlier.options)
    local function reuse()
        node.download = util.pick(earlier, locks.DOWNLOAD)
        return earlier.dependencies
    end
    local adopted = earlier and not earlier.kind and specs.parse(choice.source).byName
        and opener.sameOptions(options, {}) and not options.sha256
    if unchanged and not choice.release or adopted then
        return reuse()
    end

    -- A release or commit is what it was. A path or address that is asked for again may hold something new.
    local download = downloadOf(goal, node)
    local mayChange = choice.release and choice.release.standing == "only" and not download.commit
    if earlier and not mayChange and json.same(util.pick(earlier, ADDRESS), util.pick(download, ADDRESS))
        and (options.sha256 or earlier.sha256) == earlier.sha256 then
        if unchanged then
            return reuse()
        end
        download = locks.downloadFor(earlier, earlier.options, options)
    end

    local fetched = goal.sources.fetch(choice, download, options)
    node.download = fetched.download
    local byText = {}
    for _, written in ipairs(manifest.needs(fetched.manifest, options)) do
        local requirement = goal.sources.expand(anchored(written, node))
        byText[requirement.from .. "\0" .. json.encode(requirement)] = requirement
    end
    return util.values(byText)
end

return opener
