-- Where the servers that Grin asks are, as the computer's settings have it. No address ends in a slash.
local lists = require("util.lists")
local strings = require("util.strings")

local serverAddresses = {}

local function configured(setting, default)
    return (tostring(settings.get(setting) or default):gsub("/+$", ""))
end

---@return string
function serverAddresses.githubApi()
    return configured("grin.github_api", "https://api.github.com")
end

---@return string address of the web site that belongs to the API, unless the settings name another
function serverAddresses.githubSite()
    local besideApi = serverAddresses.githubApi():gsub("/api/v3$", ""):gsub("//api%.", "//")
    return configured("grin.github_web", besideApi)
end

---@return string
function serverAddresses.pastebin()
    return configured("grin.pastebin", "https://pastebin.com")
end

---The addresses or paths in a setting, which is a list, or a text split at commas and spaces.
---@param setting "grin.servers"|"grin.indexes"|"grin.allow_repositories"
---@return string[]
function serverAddresses.listedIn(setting)
    local value = settings.get(setting)
    if type(value) == "string" then
        value = strings.findAll(value, "[^%s,]+")
    end
    return lists.map(value, function(location)
        return (location:gsub("(.)/+$", "%1"))
    end)
end

return serverAddresses
