-- The releases, tags and commits of a GitHub repository, and which of a release's assets is the package.
local archive = require("format.archive")
local glob = require("model.glob")
local json = require("format.json")
local util = require("util")
local version = require("model.version")
local web = require("source.web")

local github = {}

---@return string the address of GitHub's web site
function github.site()
    return web.base("github_web", web.api():gsub("/api/v3$", ""):gsub("//api%.", "//"))
end

local function notFound()
    util.fail("GitHub has no such repository. Check the name. If it is private, set grin.github_token.")
end

local function pages(job, name, what)
    local items, url = {}, ("%s/repos/%s/%s?per_page=100"):format(web.api(), name, what)
    job.progress("Looking up " .. name)
    for _ = 1, 100 do
        local body, headers = web.get(job, url, "application/vnd.github+json")
        -- GitHub refuses the pages past its thousandth item.
        if not body and items[1] then
            job.note(name .. ": GitHub cut its list, so versions are missing.", true)
            return items
        end
        util.append(items, json.decode(body or notFound(), "GitHub's answer", { skip = "body" }))
        url = (headers.link or ""):match('<([^>]*)>; rel="next"')
        if not url then
            return items
        end
    end
    util.fail("its %s go on past the limit of 100 pages. Check the setting grin.github_api.", what)
end

local function sourceArchive(name, ref, commit)
    ref = web.escape(ref)
    return {
        kind = "source",
        url = ("%s/%s/archive/%s.zip"):format(github.site(), name, commit or "refs/tags/" .. ref),
        apiUrl = ("%s/repos/%s/zipball/%s"):format(web.api(), name, commit or ref),
        commit = commit,
    }
end

local function pickAsset(assets, repo, options)
    local function matching(list, test)
        list = util.filter(list, function(asset)
            return test(asset.name:lower())
        end)
        return list[1] and list
    end
    local function names(list)
        return util.some(util.map(list, function(asset)
            return asset.name
        end))
    end

    local pattern, found = options.asset
    if pattern then
        found = matching(assets, glob.any({ pattern:lower() }))
            or util.fail("no asset matches %s. It has %s.", pattern, assets[1] and names(assets) or "none")
    else
        found = matching(assets, function(name)
            return name:find("%.zip%.base64$")
        end) or matching(assets, function(name)
            return select(2, archive.stem(name))
        end)
        found = found and (matching(found, function(name)
            return archive.stem(name) == repo
        end) or matching(found, function(name)
            return name:find(repo, 1, true) == 1
        end) or found) or matching(assets, function(name)
            return name:find("%.lua$") and not (options.export or options.include)
        end) or {}
    end
    if found[2] then
        util.fail("it has several assets that could be the package: %s. Choose one with --asset NAME.", names(found))
    end
    return found[1]
end

---A release from GitHub's description of it.
---@param name string
---@param fields table
---@return Release
function github.release(name, fields)
    local tag = fields.tag_name
    name = (fields.html_url or ""):match("([^/]+/[^/]+)/releases/tag/") or name
    local assets = util.filter(fields.assets, function(asset)
        return (asset.state or "uploaded") == "uploaded"
    end)
    local function download(options)
        local asset = pickAsset(assets, name:lower():match("/(.*)"), options)
        local isArchive = asset and select(2, archive.stem(asset.name))
        return asset and {
            kind = isArchive and "asset" or "file",
            url = asset.browser_download_url
                or ("%s/%s/releases/download/%s"):format(github.site(), name, web.escape(tag .. "/" .. asset.name)),
            apiUrl = asset.url,
            file = not isArchive and asset.name or nil,
            sha256 = (asset.digest or ""):match("^sha256:(%x+)"),
        } or sourceArchive(name, tag)
    end
    return {
        name = name, source = name, version = tag, published = fields.published_at, fields = fields,
        standing = fields.prerelease and "prerelease" or nil, download = download,
    }
end

---@param job Job
---@param name string
---@return Release[] in GitHub's order
function github.releases(job, name)
    return util.map(pages(job, name, "releases"), function(fields)
        return not fields.draft and fields.tag_name and github.release(name, fields)
    end)
end

local function atCommit(name, label, commit, standing)
    local function download()
        return sourceArchive(name, label, commit)
    end
    return { name = name, source = name, version = label, standing = standing, download = download }
end

---@param job Job
---@param name string
---@return Release[]
function github.tags(job, name)
    return util.map(pages(job, name, "tags"), function(tag)
        return atCommit((tag.zipball_url or ""):match("/repos/([^/]+/[^/]+)/") or name, tag.name, tag.commit.sha, "tag")
    end)
end

---@param job Job
---@param name string
---@param ref string a branch, tag or commit
---@param standing string
---@return Release? nil if there is no such thing
function github.commit(job, name, ref, standing)
    local url = ("%s/repos/%s/commits/%s"):format(web.api(), name, web.escape(ref))
    local commit = #ref == 40 and ref:lower():match("^%x+$") or web.get(job, url, "application/vnd.github.sha")
    return commit and atCommit(name, ref, commit:match("%x+"), standing)
end

---The releases; with the tags if none is allowed; or with neither, and no range, the default branch.
---@param job Job
---@param name string
---@param allows fun(release: Release): boolean
---@param ask fun(what: "releases"|"tags"): Release[] asks GitHub, or remembers
---@return Release[]
function github.list(job, name, allows, ask)
    local releases = util.append({}, ask("releases"))
    if not util.find(releases, allows) then
        local released = version.tags(releases)
        util.append(releases, util.filter(ask("tags"), function(tag)
            return not util.has(released, tag.version)
        end))
    end
    releases[1] = releases[1] or allows({ version = "HEAD" }) and github.commit(job, name, "HEAD", "branch") or nil
    return releases
end

return github
