-- HTTP by the game's rules: binary replies, bounded retries, and a token that goes to GitHub's API alone.
local task = require("task")
local util = require("util")

local web = {}

local TRIES, LONGEST_WAIT, REDIRECTS = 4, 60, 10

---What one command knows and reports.
---@class Job
---@field offline boolean?
---@field progress fun(text: string)
---@field note fun(text: string, isWarning: boolean?)
---@field unreachable boolean? set once a request has failed for a reason other than what it asked for

---A base address from the settings, without a slash at its end.
---@param name string
---@param usual string
---@return string
function web.base(name, usual)
    return (tostring(settings.get("grin." .. name) or usual):gsub("/+$", ""))
end

---@return string the address of GitHub's API
function web.api()
    return web.base("github_api", "https://api.github.com")
end

---@param path string
---@return string path with percent escapes for all that an address cannot hold, slashes apart
function web.escape(path)
    return (path:gsub("[^%w._~/-]", function(character)
        return ("%%%02X"):format(character:byte())
    end))
end

local function isApi(url)
    return url:find(web.api() .. "/", 1, true) == 1
end

-- One exchange. The status is 0 if there was no whole answer, and the body is then the reason.
local function exchange(url, accept)
    local token = isApi(url) and settings.get("grin.github_token")
    -- The game sends every header again after a redirect, so with a token they are followed by hand.
    local accepted, reason = http.request({
        url = url,
        headers = { Accept = accept, Authorization = token and "Bearer " .. token or nil },
        binary = true,
        redirect = not token,
    })
    local event = accepted == false and { nil, nil, reason } or task.await("http", url)
    local handle, headers = event[4] or event[3], {}
    if type(handle) ~= "table" then
        return 0, tostring(handle), headers
    end
    for name, value in pairs(handle.getResponseHeaders()) do
        headers[name:lower()] = value
    end
    local status, body = handle.getResponseCode(), handle.readAll() or ""
    handle.close()
    if #body < (not headers["content-encoding"] and tonumber(headers["content-length"] or 0) or 0) then
        return 0, "The download stopped half-way", headers
    end
    return status, body, headers
end

local function explain(url, status, body, headers, wait)
    local host, now = url:match("//([^/]*)"), os.epoch("utc") / 1000
    wait = wait or headers["x-ratelimit-remaining"] == "0" and (tonumber(headers["x-ratelimit-reset"]) or now) - now
    -- Both of GitHub's limits come as either status. Where it names no time, it wants a minute.
    if isApi(url) and (status == 429 or status == 403 and (wait or body:find("rate limit"))) then
        wait = wait or 60
        return ("GitHub's request limit is used up until %s UTC, in %d min. To raise it, get a token at"
            .. " github.com/settings/tokens and run: set grin.github_token TOKEN"):format(
            os.date("!%H:%M", now + wait), math.ceil(wait / 60))
    end
    return status == 0 and ("Cannot download from %s: %s."):format(host, body)
        or ("%s answered %d. %s"):format(host, status, status == 401 and "Check the setting grin.github_token."
            or status == 403 and "Check your access." or "Try again later.")
end

---@param job Job
---@param url string
---@param accept string?
---@param isStore boolean? whether 403 means that there is no such file, as object stores have it
---@return string? body nil if the server has no such thing
---@return table<string, string> headers by their names in lower case
function web.get(job, url, accept, isStore)
    local failures, redirects, problem = 0, 0, job.offline and "It needs a download, and this is --offline."
        or not http and "HTTP is turned off on this server. A file on a disk can still be installed."
    while not problem do
        local status, body, headers = exchange(url, accept)
        local location = status >= 300 and status < 400 and redirects < REDIRECTS and headers.location
        if status == 200 or status == 404 or status == 409 or status == 422 or status == 403 and isStore then
            return status == 200 and body or nil, headers
        elseif location then
            redirects = redirects + 1
            local base = location:find("^//") and "^%a+:" or location:find("^/") and "^.-//[^/]*" or "^[^?]*/"
            url = location:find("^https?://") and location or url:match(base) .. location
        else
            local passing = status >= 500 or status == 429 and not headers["x-ratelimit-remaining"]
                or status == 0 and (body:find("onnect") or body:find("half") or body:find("^Timed") and failures == 0)
            local wait = tonumber(headers["retry-after"]) or passing and 2 ^ failures / 4
            failures = failures + 1
            if wait and wait <= LONGEST_WAIT and failures < TRIES then
                task.sleep(wait)
            else
                problem = explain(url, status, body, headers, wait)
            end
        end
    end
    job.unreachable = true
    error(problem, 0)
end

---The bytes of a download, from its `apiUrl` if its `url` has none.
---@param job Job
---@param download table
---@return string
function web.download(job, download)
    local accept = download.kind == "source" and "*/*"
        or download.commit and "application/vnd.github.raw+json" or "application/octet-stream"
    return web.get(job, download.url) or download.apiUrl and web.get(job, download.apiUrl, accept)
        or util.fail("%s was not found.", download.url)
end

return web
