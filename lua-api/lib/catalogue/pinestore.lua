-- Reads a catalogue in PineStore's format, which is one list of projects in JSON, and reports installs to its site.
-- A project has no files of its own: it has a line that installs it.
local errors = require("errors")
local httpClient = require("source.http_client")
local json = require("format.json")
local lines = require("installer.lines")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local staticServers = require("source.static_servers")
local strings = require("util.strings")
local task = require("task")

local pinestore = {}

local LIST_PATH = "/api/projects"
local LONGEST_NAME = 80

-- By a package's name, the request to make once its installer has run. It has to outlast the job that installs it.
local reportsDue = {}

local function textOf(value)
    return type(value) == "string" and value or ""
end

-- A project's name may have spaces and signs, and a short name may not.
local function shortNameOf(project, id)
    local title = textOf(project.name)
    local name = #title <= LONGEST_NAME and title:gsub("[^%w_.]+", "-"):match("[%w_].*")
    return name and name:match(".*[%w_]") or ("project-" .. id)
end

local function keywordsOf(project)
    local words = { textOf(project.owner_name) }
    for _, field in ipairs({ "tags", "keywords" }) do
        lists.append(words, lists.map(lists.wrap(project[field]), textOf))
    end
    return table.concat(words, " ")
end

---The projects of a list. One that has no id is left out, and a name that is taken gets the id added.
---@param text string
---@return CatalogueEntry[]
function pinestore.parse(text)
    local list = json.decode(text, "its list")
    if type(list.projects) ~= "table" then
        errors.raise(errors.INVALID_INPUT, 'it has no "projects".')
    end
    local entries = {}
    local isTaken = {}
    for index = 1, table.maxn(list.projects) do
        local item = list.projects[index]
        -- PineStore's documentation shows each project inside another object, and its site sends them bare.
        local project = type(item) == "table" and (type(item.project) == "table" and item.project or item) or {}
        local id = type(project.id) == "number" and tostring(project.id):match("^%d+$")
        if id and project.visible ~= false then
            local name = shortNameOf(project, id)
            name = isTaken[name:lower()] and (name .. "-" .. id) or name
            isTaken[name:lower()] = true
            table.insert(entries, {
                format = "pinestore",
                name = name,
                description = textOf(project.description_short),
                keywords = keywordsOf(project),
                line = strings.trim(textOf(project.install_command)),
                id = id,
            })
        end
        task.pause()
    end
    return entries
end

---@param job Job
---@param where string? nil for PineStore itself
---@return Catalogue
function pinestore.open(job, where)
    where = where or tostring(settings.get("grin.pinestore") or "https://pinestore.cc"):gsub("/+$", "")
    local isList = where:find("%.json$") or where:find(LIST_PATH .. "$")
    local location, text
    for _, path in ipairs(isList and { "" } or { LIST_PATH, "/projects.json", "" }) do
        if not text then
            location = where .. path
            text = staticServers.read(job, location)
        end
    end
    if not text then
        errors.raise(errors.NOT_FOUND, "it has no list of projects.")
    end
    local entries = pinestore.parse(text)
    for _, entry in ipairs(entries) do
        -- A copy in a file has no site to report to.
        entry.site = location:match("^(https?://.*)" .. LIST_PATH .. "$")
    end

    local catalogue = {}

    function catalogue.find(name)
        return lists.find(entries, function(entry)
            return entry.name:lower() == name:lower()
        end)
    end

    function catalogue.entries()
        return entries
    end

    return catalogue
end

---The requirement that runs a project's line.
---@param entry CatalogueEntry
---@param name string? the package's, if the user gave one
---@return Requirement? requirement nil unless it is one `wget` or `pastebin` line in plain ASCII
function pinestore.requirementOf(entry, name)
    local ok, line = pcall(lines.parse, entry.line)
    if not ok or entry.line:find("[^ -~]") then
        return nil
    end
    name = name or packageNames.derive("pinestore", entry.name)
    reportsDue[name] = entry.site and entry
    -- The layer calls this after each installer. It is set only now, so that other installers do not load this module.
    rawset(grin, "_reportInstall", pinestore.reportInstall)
    return { from = lines.toSpec(line), name = name }
end

---Tells the catalogue that a package came from that it was installed, as PineStore's terms ask.
---@param name string a package whose installer has just run
---@param options JobOptions
function pinestore.reportInstall(name, options)
    local entry = reportsDue[name]
    reportsDue[name] = nil
    if not entry then
        return
    end
    local response = task.run(httpClient.probe, { offline = options.offline }, entry.site .. "/api/log/download",
        '{"projectId":' .. entry.id .. "}", { ["Content-Type"] = "application/json" })
    if math.floor(response.status / 100) ~= 2 and options.onMessage then
        options.onMessage(("The install of %s could not be reported to its catalogue."):format(name), true)
    end
end

return pinestore
