-- The one-file `grin`, for an author's installer to call. It needs nothing else, and leaves only the release.
local downloads = require("source.downloads")
local errors = require("errors")
local fileSelection = require("format.file_selection")
local folderWriter = require("store.folder_writer")
local githubVersions = require("source.github_versions")
local grinCommand = require("layer.grin_command")
local httpClient = require("source.http_client")
local lists = require("util.lists")
local locks = require("model.locks")
local memo = require("util.memo")
local messageLog = require("engine.message_log")
local releaseChoice = require("model.release_choice")
local task = require("task")

local function chooseRelease(job, name, tag)
    local function allows(release)
        return tag == "" or release.version == tag
    end
    local releases = githubVersions.list(job, name, allows)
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
    -- This program installs nothing, so the sources are shown a computer with an empty lock.
    local state = { lock = locks.new({}, {}), packages = "grin/packages/", respell = tostring }
    local job = {
        progress = options.onProgress, note = messageLog.new(options.onMessage).note, memo = memo.new(), state = state,
    }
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
