-- The one-file `grin`, for an author's installer to call. It needs nothing else, and leaves only the release.
local downloads = require("source.downloads")
local errors = require("errors")
local fileSelection = require("format.file_selection")
local folderWriter = require("store.folder_writer")
local github = require("source.github")
local grinCommand = require("layer.grin_command")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local releaseChoice = require("model.release_choice")
local task = require("task")

local function chooseRelease(job, name, tag)
    local function allows(release)
        return tag == "" or release.version == tag
    end
    local releases = github.versions(job, name, allows,
        { releases = github.releases, tags = github.tags, commit = github.commit })
    local release = releaseChoice.best(lists.filter(releases, allows))
    if not release then
        releaseChoice.raiseNoMatch(releases, tag)
    end
    local caveat = releaseChoice.caveat(release)
    if caveat and tag == "" then
        job.note(caveat)
    end
    return release
end

local function get(spec, folder, options)
    local job = { progress = options.onProgress, note = options.onMessage }
    local name, tag = spec:match("^([^/]*/[^/]*)/?(.*)")
    local release = chooseRelease(job, name, tag)
    local download = release.download({})
    job.progress("Downloading " .. name .. " " .. release.version)
    local files = fileSelection.select(downloads.openWithoutLocking(httpClient.download(job, download), download), {})
    folderWriter.write(files, folder, job.progress)
    return true
end

grinCommand.run(function(spec, ...)
    return task.run(errors.about, spec, get, spec, ...)
end, shell, { ... })
