-- The one-file `grin`, for an author's installer to call. It needs nothing else, and leaves only the release.
local archive = require("format.archive")
local contents = require("engine.contents")
local folderWriter = require("store.folder_writer")
local github = require("source.github")
local task = require("task")
local util = require("util")
local version = require("model.version")
local web = require("source.web")

local function get(spec, folder, options)
    local job = { progress = options.onProgress, note = options.onMessage }
    local name, tag = spec:match("^([^/]*/[^/]*)/?(.*)")
    local function allows(release)
        return tag == "" or release.version == tag
    end
    local releases = github.list(job, name, allows, function(what)
        return (what == "tags" and github.tags or github.releases)(job, name)
    end)
    local release = version.best(util.filter(releases, allows)) or version.noneMatches(releases, tag)
    util.map({ tag == "" and version.caveat(release) or nil }, options.onMessage)
    local download = release.download({})
    job.progress("Downloading " .. name .. " " .. release.version)
    local files = archive.select(contents.open(web.download(job, download), download), {})
    folderWriter.write(files, folder, job.progress)
    return true
end

require("layer.unpack").run(function(spec, ...)
    return task.run(util.about, spec, get, spec, ...)
end, shell, { ... })
