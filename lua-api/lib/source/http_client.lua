-- Makes HTTP requests by the game's rules. Replies are bytes, retries and waits are bounded, and the user's token goes
-- to GitHub's API alone, even across redirects.
local errors = require("errors")
local serverAddresses = require("source.server_addresses")
local strings = require("util.strings")
local task = require("task")

local httpClient = {}

local MOST_ATTEMPTS = 4
local MOST_REDIRECTS = 10
local FIRST_WAIT_SECONDS = 0.25
local LONGEST_WAIT_SECONDS = 60
-- Where GitHub names no time for its limit to end, it wants a minute.
local DEFAULT_LIMIT_SECONDS = 60
local DAY_SECONDS = 86400

-- The game drops events while a computer's queue is full. On a busy computer a reply is given up after the first of
-- these times, which doubles with each attempt. On a quiet one it is probably just slow, and gets the second.
local BUSY_REPLY_SECONDS = 5
local QUIET_REPLY_SECONDS = 90
local EVENTS_WHEN_BUSY = 128

local NO_ANSWER = 0
local OK = 200
local MOVED_PERMANENTLY = 301
local UNAUTHORIZED = 401
local FORBIDDEN = 403
local TOO_MANY_REQUESTS = 429
-- GitHub answers 409 for an empty repository, and 422 for a ref that does not exist.
local MEANS_MISSING = { [404] = true, [409] = true, [422] = true }

---@class Response
---@field status number NO_ANSWER if there was no whole answer
---@field body string or, with NO_ANSWER, the reason
---@field headers table<string, string> by their names in lower case
---@field isCutShort boolean?
---@field url string?

-- When GitHub's limit ends, in seconds on this computer's clock, by `limitKey`.
local limitEnds = {}

local function isGitHubApi(url)
    return strings.startsWith(url, serverAddresses.githubApi() .. "/")
end

-- With `..` in its path, an address could seem to be in one repository and lead to another.
local function tokenFor(url)
    return isGitHubApi(url) and not url:find("/%.%./") and settings.get("grin.github_token")
end

local function readResponse(handle)
    local headers = {}
    for name, value in pairs(handle.getResponseHeaders()) do
        headers[name:lower()] = value
    end
    local status = handle.getResponseCode()
    local body = handle.readAll() or ""
    handle.close()
    local promisedLength = tonumber(headers["content-length"] or 0) or 0
    if #body < promisedLength and not headers["content-encoding"] then
        return { status = NO_ANSWER, body = "The download stopped half-way", headers = headers, isCutShort = true }
    end
    return { status = status, body = body, headers = headers }
end

local function awaitReply(url, earlierFailures)
    local run = task.current() --[[@as Run]]
    local eventsBefore = run.beats
    local patience = BUSY_REPLY_SECONDS * 2 ^ earlierFailures
    for _ = 1, math.ceil(QUIET_REPLY_SECONDS / patience) do
        local event = task.await("http", url, patience)
        if event or run.beats - eventsBefore > EVENTS_WHEN_BUSY then
            return event
        end
    end
end

---@return Response
local function exchange(request, earlierFailures)
    local url = request.url
    request.binary = true
    local accepted, outcome = http.request(request)
    if accepted ~= false then
        local event = awaitReply(url, earlierFailures)
        if not event then
            return { status = NO_ANSWER, body = "No reply came", headers = {}, isCutShort = true }
        end
        local _, _, handleOrReason, failureHandle = table.unpack(event, 1, 4)
        outcome = failureHandle or handleOrReason
    end
    if type(outcome) == "table" then
        return readResponse(outcome)
    end
    return { status = NO_ANSWER, body = tostring(outcome), headers = {} }
end

local function send(url, accept, token, earlierFailures)
    local headers = { Accept = accept, Authorization = token and "Bearer " .. token or nil }
    -- The game sends every header again after a redirect, so with a token they are followed by hand.
    return exchange({ url = url, headers = headers, redirect = not token }, earlierFailures)
end

local function redirectTarget(url, location)
    if location:find("^https?://") then
        return location
    elseif location:find("^//") then
        return url:match("^%a+:") .. location
    elseif location:find("^/") then
        return url:match("^.-//[^/]*") .. location
    end
    return url:match("^[^?]*/") .. location
end

local function mayPass(response, earlierFailures)
    if response.status == NO_ANSWER then
        -- The game tells why a request failed only in words. A timeout is slow, so it gets just one more try.
        return response.isCutShort or response.body:find("onnect")
            or (response.body:find("^Timed") and earlierFailures == 0)
    elseif response.status == TOO_MANY_REQUESTS then
        return not response.headers["x-ratelimit-remaining"]
    end
    return response.status >= 500
end

-- How many seconds to wait before another try, or nil if that would not help.
local function retryDelay(response, earlierFailures)
    local asked = tonumber(response.headers["retry-after"])
    if not asked and mayPass(response, earlierFailures) then
        return FIRST_WAIT_SECONDS * 2 ^ earlierFailures
    end
    return asked
end

-- Each token has a limit of its own, and a limit is remembered until Grin is started again.
local function limitKey(url)
    return serverAddresses.githubApi() .. (tokenFor(url) or "") .. (_G.grin and _G.grin._starts or "")
end

local function now()
    return math.floor(os.epoch("utc") / 1000)
end

-- The reset is given by the server's clock, and this one may be wrong. It is near, so the time of day is enough.
local function secondsUntil(reset, date)
    local hours, minutes, seconds = (date or ""):match("(%d+):(%d+):(%d+)")
    local serverTime = hours and hours * 3600 + minutes * 60 + seconds or now()
    return (reset - serverTime + DAY_SECONDS / 2) % DAY_SECONDS - DAY_SECONDS / 2
end

-- Records the end of either of GitHub's two limits, each of which comes as either status. The last answer that a limit
-- allows also tells of it. Returns whether the response is a refusal of that kind.
local function recordLimit(url, response)
    local headers = response.headers
    local reset = headers["x-ratelimit-remaining"] == "0" and tonumber(headers["x-ratelimit-reset"])
    local wait = tonumber(headers["retry-after"]) or reset and secondsUntil(reset, headers.date)
    local isRefusal = response.status == TOO_MANY_REQUESTS
        or (response.status == FORBIDDEN and (wait or response.body:find("rate limit")))
    if isGitHubApi(url) and (isRefusal or reset) then
        limitEnds[limitKey(url)] = now() + math.max(1, wait or DEFAULT_LIMIT_SECONDS)
        return isRefusal
    end
end

local function raiseRateLimit(url)
    local ending = limitEnds[limitKey(url)]
    errors.raise(errors.RATE_LIMITED, "GitHub's request limit is used up until %s UTC, in %d min. To raise it, get"
        .. " a token at github.com/settings/tokens and run: set grin.github_token TOKEN",
        os.date("!%H:%M", ending), math.ceil((ending - now()) / 60))
end

local function raiseFailure(url, response)
    local host = url:match("//([^/]*)")
    if recordLimit(url, response) then
        raiseRateLimit(url)
    end
    local advice = "Try again later."
    if response.status == NO_ANSWER then
        errors.raise(errors.NETWORK, "Cannot download from %s: %s.", host, response.body)
    elseif response.status == UNAUTHORIZED then
        advice = "Check the setting grin.github_token."
    elseif response.status == FORBIDDEN then
        advice = "Check your access."
    end
    errors.raise(errors.NETWORK, "%s answered %d. %s", host, response.status, advice)
end

local function get(job, url, mayUseToken, accept, forbiddenMeansMissing)
    if job.offline or not http then
        job.unreachable = true
        errors.raise(errors.NETWORK, job.offline and "It needs a download, and this is --offline."
            or "HTTP is turned off on this server, and no mirror has it. A file on a disk can still be installed.")
    elseif isGitHubApi(url) and (limitEnds[limitKey(url)] or 0) > now() then
        job.unreachable = true
        raiseRateLimit(url)
    end
    if mayUseToken and job.access and tokenFor(url) then
        job.access.check(url)
    end
    local failures = 0
    local redirects = 0
    while true do
        local response = send(url, accept, mayUseToken and tokenFor(url), failures)
        local status = response.status
        if status == OK then
            recordLimit(url, response)
            return response.body, response.headers
        elseif MEANS_MISSING[status] or (status == FORBIDDEN and forbiddenMeansMissing) then
            return nil, response.headers
        elseif status >= 300 and status < 400 and response.headers.location and redirects < MOST_REDIRECTS then
            redirects = redirects + 1
            url = redirectTarget(url, response.headers.location)
        else
            local wait = retryDelay(response, failures)
            failures = failures + 1
            if not wait or wait > LONGEST_WAIT_SECONDS or failures == MOST_ATTEMPTS then
                job.unreachable = true
                raiseFailure(url, response)
            end
            task.sleep(wait)
        end
    end
end

---Gets an address. A failure sets the job's `unreachable`, and is raised as NETWORK or RATE_LIMITED.
---@param job Job
---@param url string
---@param accept string? the Accept header
---@param forbiddenMeansMissing boolean? object stores answer 403 for a file that they do not have
---@return string? body nil if the server has no such thing
---@return table<string, string> headers by their names in lower case
function httpClient.get(job, url, accept, forbiddenMeansMissing)
    return get(job, url, true, accept, forbiddenMeansMissing)
end

---Makes a request whose answer is of use whatever it is. It carries no token, is not tried again, and follows only a
---permanent redirect, such as that of a renamed repository.
---@param job Job
---@param url string
---@param body string? makes it a POST
---@param headers table<string, string>?
---@return Response response with the `url` that gave it
function httpClient.probe(job, url, body, headers)
    local response = { status = NO_ANSWER, body = "", headers = {} }
    for _ = 1, (http and not job.offline) and MOST_REDIRECTS or 0 do
        response = exchange({ url = url, body = body, headers = headers, redirect = false }, 0)
        response.url = url
        if response.status ~= MOVED_PERMANENTLY or not response.headers.location then
            break
        end
        url = redirectTarget(url, response.headers.location)
    end
    return response
end

-- What GitHub's API must be asked for, to give a download's bytes and not a description of it.
local function mediaTypeOf(download)
    if download.kind == "source" then
        return "*/*"
    elseif download.commit then
        return "application/vnd.github.raw+json"
    end
    return "application/octet-stream"
end

---The bytes of a download, from its `apiUrl` if its `url` has none. Any manifest can name a `url`, so that never gets
---the token.
---@param job Job
---@param download Download
---@return string bytes
---@return boolean isPrivate whether it took the token to get them
function httpClient.download(job, download)
    local body = get(job, download.url, false)
    local isPrivate = not body and tokenFor(download.apiUrl or "") and true or false
    if not body and download.apiUrl then
        body = httpClient.get(job, download.apiUrl, mediaTypeOf(download))
    end
    if not body then
        errors.raise(errors.NOT_FOUND, "%s was not found.", download.url)
    end
    return body, isPrivate
end

return httpClient
