-- Reads a catalogue in unicornpkg's format, which has a table `NAME.lua` for each package. The tables may lie in a
-- folder on the disk or on the web, in an archive, or at the top of a GitHub repository.
local archive = require("format.archive")
local concurrently = require("engine.concurrently")
local errors = require("errors")
local indexes = require("source.indexes")
local json = require("format.json")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local serverAddresses = require("source.server_addresses")
local specs = require("model.specs")
local staticServers = require("source.static_servers")
local strings = require("util.strings")
local tables = require("util.tables")
local task = require("task")
local unicornTable = require("catalogue.unicorn_table")
local urlRules = require("source.url_rules")

local unicornpkg = {}

-- unicornpkg's own site cannot list its tables, and the repository that it is made from can.
local USUAL_PLACE = "unicornpkg/unicornpkg-main#main"
local TABLE_FILE = "^([%w_][%w._-]*)%.lua$"

-- A rule for a forge of the user's own also moves the files of that forge's tables.
local function forgeOf(prefix, usual)
    return urlRules.find(prefix).url:match("^([^{]*)/{user}") or usual
end

local function isPackage(where)
    return archive.hasArchiveName(where)
        or not where:find("^disk:") and not fs.exists(where) and specs.parse(where).kind == "github"
end

-- A server that makes pages for its folders links to each file.
local function listWebFolder(job, where)
    local page = httpClient.get(job, where .. "/", nil, true) or ""
    return lists.map(strings.findAll(page, 'href="([^"]*)"'), function(link)
        return link:match("[^/]*$")
    end)
end

-- Returns a function that lists the files, and one that reads a file.
local function openPlace(job, where)
    if isPackage(where) then
        local contents = {}
        for _, file in ipairs(indexes.packageFiles(job, (where:gsub("^disk:/*", "/")))) do
            contents[file.path] = file.read
        end
        return function()
            return tables.keys(contents)
        end, function(name)
            return contents[name] and contents[name]()
        end
    end
    local folder = where:gsub("^disk:", "")
    if not staticServers.isUrl(where) and not fs.isDir(folder) then
        errors.raise(errors.NOT_FOUND, "there is no such folder.")
    end
    return function()
        return staticServers.isUrl(where) and listWebFolder(job, where) or fs.list(folder)
    end, function(name)
        return staticServers.read(job, where .. "/" .. name)
    end
end

---@param job Job
---@param where string? nil for unicornpkg's own catalogue
---@param warn fun(text: string) takes the rest of a sentence about this catalogue
---@return Catalogue
function unicornpkg.open(job, where, warn)
    local listFiles, readFile = openPlace(job, where or USUAL_PLACE)
    local sites = {
        github = serverAddresses.githubSite(),
        pastebin = serverAddresses.pastebin(),
        gitlab = forgeOf("gitlab", "https://gitlab.com"),
        codeberg = forgeOf("codeberg", "https://codeberg.org"),
    }

    local function readEntry(name)
        local source = (name .. ".lua"):find(TABLE_FILE) and readFile(name .. ".lua")
        if not source then
            return nil
        end
        task.pause()
        local ok, result = pcall(unicornTable.read, json.text(source), sites)
        if ok then
            return tables.merge(result, { format = "unicornpkg", name = name })
        end
        warn(("has a table that was skipped: %s (%s)."):format(name, tostring(result)))
    end

    local function entryOf(name)
        return job.memo(("table %s %s"):format(where or "", name), readEntry, name)
    end

    local catalogue = {}

    function catalogue.find(name)
        return entryOf(name:lower()) or entryOf(name)
    end

    function catalogue.entries(words)
        local names = {}
        for _, file in ipairs(listFiles()) do
            names[#names + 1] = file:match(TABLE_FILE)
        end
        if #names == 0 then
            warn("lists no tables, so it can find only whole names.")
            names = words
        end
        return tables.values(concurrently.map(lists.unique(names), entryOf))
    end

    return catalogue
end

return unicornpkg
