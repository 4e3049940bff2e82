-- Refuses a package whose manifest's `runtimes` names only hosts, or versions of them, that this computer is not.
-- A package that names none runs anywhere.
local errors = require("errors")
local range = require("model.range")

local hostCheck = {}

-- The field is one item or a list of them. An item is "HOST", "HOST@RANGE", or an object of ranges by host.
local function itemsOf(runtimes)
    local isList = type(runtimes) == "table" and #runtimes > 0
    return isList and runtimes or { runtimes }
end

local function rangesByHost(item)
    if type(item) == "table" then
        return item
    end
    local host, wanted = item:match("([%w._-]*)@?(.*)")
    return { [host] = wanted }
end

---@param runtimes any the manifest's field
---@return string? hosts those that it names, in words, if this computer is none of them
function hostCheck.otherHosts(runtimes)
    local versionsHere = {
        ["cc-tweaked"] = _HOST:match("^ComputerCraft (%S+)"),
        ["craftos-pc"] = _HOST:match("CraftOS%-PC.- v([%d.]+)"),
    }
    local unmet = {}
    for _, item in ipairs(itemsOf(runtimes)) do
        for host, written in pairs(rangesByHost(item)) do
            local wanted = range.parse(written)
            local versionHere = versionsHere[host:lower()]
            if versionHere and range.allows({ range = wanted }, versionHere) then
                return nil
            end
            unmet[#unmet + 1] = wanted and host .. " " .. wanted or host
        end
    end
    return #unmet > 0 and table.concat(unmet, " or ") or nil
end

---@param runtimes any the manifest's field
function hostCheck.check(runtimes)
    local hosts = hostCheck.otherHosts(runtimes)
    if hosts then
        errors.raise(errors.CONFLICT, "it runs on %s, and this computer is %s. Try another version of it, with @RANGE.",
            hosts, _HOST)
    end
end

return hostCheck
