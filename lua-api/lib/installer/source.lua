-- The source `installer:LINE`. Its one release is the line's download, kept in the package's folder until it is run.
local archive = require("format.archive")
local errors = require("errors")
local lines = require("installer.lines")
local pastebin = require("source.pastebin")

local installerSource = {}

---@param spec Spec
---@param fetchRelease fun(defaultName: string, download: Download): Release, FetchedPackage
---@return Release
function installerSource.find(spec, fetchRelease)
    local line = lines.ofSpec(spec.source) --[[@as InstallerLine]]
    local download = { kind = "file", url = line.address, file = lines.SCRIPT }
    if line.program == "pastebin" then
        download = pastebin.download(line.address, lines.SCRIPT)
    end
    local release, fetched = fetchRelease(lines.defaultName(line), download)
    if not line.file and archive.format(fetched.files[1].read(), lines.SCRIPT) then
        errors.raise(errors.INVALID_INPUT, "that is an archive. Install it with: install %s", line.address)
    end
    return release
end

return installerSource
