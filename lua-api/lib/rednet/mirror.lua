-- A rednet server as either engine uses it: a mirror whose lists are read by path, and whose downloads are copies of
-- its installed packages. This is where a copy is held to the hashes that the client already knows.
local client = require("rednet.client")
local disk = require("util.disk")
local entries = require("format.entries")
local errors = require("errors")
local hash = require("format.hash")
local json = require("format.json")
local lists = require("util.lists")
local memo = require("util.memo")
local messages = require("rednet.messages")
local packageCopy = require("rednet.package_copy")
local requirementParser = require("model.requirement_parser")
local task = require("task")

local mirror = {}

---@class CopyRequest
---@field name string the package's
---@field download Download
---@field options PackageOptions

local function isInOwnRecords(sha256)
    return lists.any({ "grin.lock", "undo.json" }, function(name)
        return (disk.read(fs.combine(grin.getGrinDir(), name)) or ""):find(sha256, 1, true)
    end)
end

-- The files, if they are the whole of a download that is one file or is hashed by its files. An archive's hash is that
-- of bytes which the server no longer has.
local function provenFiles(download, contentsByPath, sha256)
    local files = entries.ofAll(contentsByPath)
    if download.file and #files == 1 and hash.sha256(files[1].read()) == sha256 then
        return { [download.file] = files[1].read() }
    elseif download.kind == "source" and hash.sha256(packageCopy.joinFiles(files)) == sha256 then
        return contentsByPath
    end
end

---@param server string `rednet:NAME`
---@return RednetMirror mirror for one command
function mirror.new(server)
    local connection = client.connect(server)
    -- The hashes that the server itself brought up, in lists and as the pins of dependencies. Checking its copies
    -- against those would prove nothing.
    local isListed, isPinnedByServer = {}, {}

    local function restsOnServer(sha256, pinned)
        if pinned then
            return isPinnedByServer[pinned]
        end
        return not sha256 or isListed[sha256] or isInOwnRecords(sha256)
    end

    ---@class RednetMirror
    local self = {}

    ---@param path string of an index or a list of releases
    ---@return string?
    function self.read(path)
        local text = client.read(connection, path)
        for sha256 in (path ~= "index.json" and text or ""):gmatch('"sha256": ?"(%x+)"') do
            isListed[sha256] = true
        end
        return text
    end

    ---@param request CopyRequest
    ---@return CopyDescription? description nil if the server does not have the package
    ---@return table<string, string>? contentsByPath whose paths are unchecked
    function self.fetch(request)
        local download, pinned = request.download, request.options.sha256
        local text = client.read(connection, "copy " .. json.encode({
            name = request.name, download = download, options = requirementParser.lockedOptions(request.options),
        }))
        if not text then
            return nil
        end
        local description, contentsByPath = packageCopy.decode(text)
        local sha256 = requirementParser.options({ sha256 = description.sha256 or "" }).sha256 --[[@as string]]
        hash.verify(sha256, download.sha256)
        hash.verify(sha256, pinned)
        if not (messages.key() or restsOnServer(download.sha256, pinned)) then
            -- The hash does not cover the layout or the dependencies, so those are left for the client to work out.
            return { sha256 = sha256 }, provenFiles(download, contentsByPath, sha256) or errors.raise(errors.REFUSED,
                "its copy of %s cannot be checked against the hash that you or a project pinned. To take the server's"
                .. " word for it, set grin.rednet_key on both.", request.name)
        end
        for _, dependency in ipairs(description.dependencies or {}) do
            isPinnedByServer[dependency.sha256 or ""] = true
        end
        return description, contentsByPath
    end

    return self
end

---The Java core has no modem, so it calls the function that this returns, on the computer's own thread. That takes a
---server and either a path or a `CopyRequest` as JSON. It gives true and the results of `read` or `fetch`, with a
---description as JSON; or false, the error and its kind. Only "Terminated" is raised.
---@return fun(server: string, path: string?, request: string?): boolean, string?, any
function mirror.forJavaCore()
    local once = memo.new()
    local function call(server, path, request)
        local remote = once(server, mirror.new, server)
        if path then
            return remote.read(path)
        end
        local description, contentsByPath = remote.fetch(json.decode(request, "the request"))
        return description and json.encode(description), contentsByPath
    end
    return function(...)
        local ok, result, contentsByPath = task.run(pcall, call, ...)
        return ok, result, ok and contentsByPath or errors.kindOf(result)
    end
end

return mirror
