-- Lists the branches and tags of a Git repository with their commits, as any Git host does over HTTP. This does not
-- count against GitHub's API limit.
local httpClient = require("source.http_client")

local gitRefs = {}

---@class GitRefs
---@field commits table<string, string> by a ref's full name, such as "refs/tags/v1"
---@field url string the address that answered, which differs from the one asked for if the repository was renamed

local OK = 200
local HASH_LENGTH = 40

-- The request of protocol 2. It leaves out pull requests, of which a busy repository has thousands.
local LIST_REFS = "0014command=ls-refs\n00010009peel\n0014ref-prefix HEAD\n"
    .. "001bref-prefix refs/heads/\n001aref-prefix refs/tags/\n0000"
local LIST_REFS_HEADERS = { ["Git-Protocol"] = "version=2", ["Content-Type"] = "application/x-git-upload-pack-request" }

---Reads the answer of either protocol.
---@param text string
---@return table<string, string>? commits nil for anything else, and for an answer that was cut short
function gitRefs.parse(text)
    local commits = {}
    local position = 1
    local length
    while position <= #text do
        length = tonumber(text:match("^%x%x%x%x", position) or "", 16)
        local line = length and text:sub(position + 4, position + length - 1)
        if not line or line:find("^ERR ") then
            return nil
        end
        -- An annotated tag is an object of its own. Its commit follows it, on the same line or as NAME^{}.
        local hash, name = line:match("^(%x+) ([^%s%z^]+)")
        hash = line:match(" peeled:(%x+)") or hash
        if name and #hash == HASH_LENGTH then
            commits[name] = hash
        end
        position = position + math.max(length, 4)
    end
    return length == 0 and commits or nil
end

local function ask(job, url, body, headers)
    local response = httpClient.probe(job, url, body, headers)
    local commits = response.status == OK and gitRefs.parse(response.body)
    return commits and { commits = commits, url = response.url }
end

local function list(job, repository)
    return ask(job, repository .. "/git-upload-pack", LIST_REFS, LIST_REFS_HEADERS)
        or ask(job, repository .. "/info/refs?service=git-upload-pack")
end

---@param job Job
---@param repository string its address, ending in ".git"
---@return GitRefs? refs nil if the host will not list them
function gitRefs.fetch(job, repository)
    return job.memo("refs " .. repository, list, job, repository) or nil
end

---@param refs GitRefs?
---@param name string a tag, a branch or "HEAD"
---@return string? commit
function gitRefs.commitOf(refs, name)
    local commits = refs and refs.commits or {}
    return commits[name] or commits["refs/" .. name] or commits["refs/tags/" .. name] or commits["refs/heads/" .. name]
end

return gitRefs
