-- What can be wrong with a package on this particular computer: its host, and the names of its programs.
local installed = require("store.installed")
local locks = require("model.locks")
local queries = require("engine.queries")
local range = require("model.range")
local task = require("task")
local util = require("util")

local checks = {}

---Refuses a package none of whose `runtimes` is this computer.
---@param runtimes any the manifest's field
function checks.host(runtimes)
    local hosts = {
        ["cc-tweaked"] = _HOST:match("^ComputerCraft (%S+)"),
        ["craftos-pc"] = _HOST:match("CraftOS%-PC.- v([%d.]+)"),
    }
    local asked = {}
    for _, item in ipairs(type(runtimes) == "table" and (runtimes[1] and runtimes or { runtimes }) or { runtimes }) do
        local byHost = type(item) == "table" and item or { [item:match("[%w._-]*")] = item:match("[%w._-]*@?(.*)") }
        for host, wanted in pairs(byHost) do
            local spec, here = { range = range.parse(wanted) }, hosts[host:lower()]
            if here and range.allows(spec, here) then
                return
            end
            asked[#asked + 1] = table.concat({ host, spec.range }, " ")
        end
    end
    if asked[1] then
        util.fail("it runs on %s, and this computer is %s. Try another version of it, with @RANGE.",
            table.concat(asked, " or "), _HOST)
    end
end

-- The files that a user would call a package's programs, by what is typed to run them.
local function programs(root, options)
    local found = {}
    for _, folder in ipairs(util.filter(installed.layout(root, options).bin, fs.isDir)) do
        for _, file in ipairs(fs.list(folder)) do
            local isDocument = folder == "/" .. root and file:find("^%u")
            local command = file:match("(.*)%.lua$") or not isDocument and file:match("^[^.]*$")
            if command and command ~= "startup" and command ~= "init" and not fs.isDir(folder .. "/" .. file) then
                found[command] = found[command] or folder .. "/" .. file
            end
        end
    end
    return found
end

---Warns when a new package's program has the name of one that comes before it on the path.
---@param job Job
---@param lock Lock whose packages are on the disk
---@param fresh table<string, any> by id
function checks.clashes(job, lock, fresh)
    local owners = {}
    for _, entry in ipairs(next(fresh) and lock.list or {}) do
        local isActive = locks.active(lock, entry.name) == entry
        local found = isActive and programs(job.state.packages .. entry.id, entry.options) or {}
        for _, command in ipairs(util.keys(found)) do
            local first = owners[command]
            local inRom = fresh[entry.id] and (queries.shell.resolveProgram(command) or ""):find("^rom/")
            if inRom or first and (fresh[entry.id] or fresh[first.id]) then
                job.note(("%s also has a program called %s, and comes first. To run %s's, type %s."):format(
                    inRom and "The ROM" or first.name, command, entry.name, found[command]), true)
            end
            owners[command] = first or entry
        end
        task.pause()
    end
end

return checks
