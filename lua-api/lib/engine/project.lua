-- A folder with a `grin.json` and a `grin.lock` of its own, which `sync` brings a computer to.
local installed = require("store.installed")
local json = require("format.json")
local locks = require("model.locks")
local lookup = require("engine.lookup")
local manifest = require("model.manifest")
local specs = require("model.specs")
local util = require("util")

local project = {}

-- A lock as a project stores it: its paths are relative, and its folders, being worked on, have no hash.
local function stored(lock, folder)
    local function relative(text)
        local base, up = "/" .. folder, ""
        while text:find("^/") and base ~= "" do
            if (text .. "/"):sub(1, #base + 1) == base .. "/" then
                return (up == "" and "./" or up) .. text:sub(#base + 2)
            end
            base, up = base:match("(.*)/"), up .. "../"
        end
        return text
    end
    local function edges(list)
        return list and util.map(list, function(edge)
            return util.merge(edge, { from = relative(edge.from) })
        end)
    end
    local fields = locks.write(lock)
    fields.requires = edges(fields.requires)
    for _, entry in pairs(fields.packages) do
        entry.source, entry.dependencies = relative(entry.source), edges(entry.dependencies)
        entry.sha256 = entry.kind ~= "folder" and entry.sha256 or nil
    end
    return fields
end

---Brings a project's lock up to date, or with `frozen`, checks that it is.
---@param job Job
---@param folder string
---@return Lock lock
---@return string name the project's
function project.lock(job, folder)
    local file, path = "/" .. fs.combine(folder, "grin.json"), "/" .. fs.combine(folder, "grin.lock")
    local fields = json.decode(util.read(file) or util.fail("There is no %s.", file), file, { numbersAsText = true })
    local checked = util.about(file, manifest.check, fields)
    local requirements = util.append(manifest.needs(checked, {}), manifest.requirements(fields.devDependencies))

    local text, written, previous = util.read(path), {}, locks.new({}, {})
    local readable, problem = pcall(function()
        written = json.decode(text or '{"format":1}', path)
        previous = util.about(path, installed.readLock, job.state, written, folder)
    end)
    if job.state.refusal or job.options.frozen and not (readable and text) then
        util.fail("%s", problem or path .. " does not exist. Sync without --frozen to make it.")
    end

    local lock = lookup.resolve(job, requirements, {
        previous = previous,
        setAside = function(entry)
            return entry.kind == "folder"
        end,
    }, folder)
    local now = stored(lock, folder)
    if not (text and readable and json.same(now, stored(previous, folder))) then
        if job.options.frozen then
            util.fail("%s is out of date. Sync without --frozen to bring it up to date.", path)
        elseif not (job.options.dryRun or fs.isReadOnly(path)) then
            if not readable then
                util.write(path .. ".damaged", text)
                job.note(problem .. " It is set aside as grin.lock.damaged.", true)
            end
            util.write(path .. ".new", json.encode(util.merge(written, now), "  ") .. "\n")
            fs.delete(path)
            fs.move(path .. ".new", path)
        end
    end
    return lock, checked.name and specs.givenName(checked.name) or specs.deriveName("local", fs.getName(folder))
end

return project
