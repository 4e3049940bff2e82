-- Answers clients' requests over rednet until it is stopped. It keeps nothing about a client: each request names the
-- chunks that it wants. A request is answered once, and only if it is authentic and recent.
local hash = require("format.hash")
local lists = require("util.lists")
local messages = require("rednet.messages")
local strings = require("util.strings")
local task = require("task")

local server = {}

-- All the computers of a world read the same clock, so this has to cover only lag.
local REQUEST_LIFETIME_MS = 30000
local MOST_WAITING_REQUESTS = 256
local MOST_CACHED_BYTES = 8 * 2 ^ 20

local REQUEST = "^get\n%S+\n(%S+)\n(%d+)\n(%d+)\n([%d ]+)\n(.*)"

---What a server gives out.
---@class RednetResources
---@field read fun(path: string): string? nil if there is no such thing; an error is a refusal
---@field refresh fun(): boolean whether any resource may have changed since it was last called

-- Returns a test of whether a request is new. One from before the server started may have been answered then.
local function newReplayGuard()
    local oldestAllowed = os.epoch("utc")
    local timesByMac = {}
    return function(mac, time)
        local now = os.epoch("utc")
        if now - oldestAllowed > 2 * REQUEST_LIFETIME_MS then
            oldestAllowed = now - REQUEST_LIFETIME_MS
            for oldMac, oldTime in pairs(timesByMac) do
                timesByMac[oldMac] = oldTime > oldestAllowed and oldTime or nil
            end
        end
        local isNew = time > oldestAllowed and math.abs(now - time) < REQUEST_LIFETIME_MS and not timesByMac[mac]
        if isNew then
            timesByMac[mac] = time
        end
        return isNew
    end
end

local function cutIntoChunks(status, contents)
    local chunks = {}
    for start = 1, math.max(#contents, 1), messages.CHUNK_SIZE do
        chunks[#chunks + 1] = contents:sub(start, start + messages.CHUNK_SIZE - 1)
    end
    local hashes = lists.map(chunks, hash.sha256)
    return { status = status, chunks = chunks, hashes = hashes, digest = hash.sha256(status .. table.concat(hashes)) }
end

-- Returns a function that gives a path's answer in chunks. Each is hashed once, however many clients want it.
local function newAnswerCache(resources)
    local answers, cachedBytes = {}, 0
    return function(path)
        if resources.refresh() or cachedBytes > MOST_CACHED_BYTES then
            answers, cachedBytes = {}, 0
        end
        if not answers[path] then
            local ok, contents = pcall(resources.read, path)
            if not (ok and contents) then
                return cutIntoChunks(ok and "missing" or "refused", tostring(contents or ""))
            end
            answers[path] = cutIntoChunks("found", contents)
            cachedBytes = cachedBytes + #path + #contents
        end
        return answers[path]
    end
end

local function reply(clientId, transferId, answer, wanted)
    for position, digits in ipairs(strings.findAll(wanted, "%d+")) do
        -- If the resource has shrunk, its first chunk tells the client so.
        local index = answer.chunks[tonumber(digits)] and tonumber(digits) or position == 1 and 1
        if index and position <= messages.CHUNKS_PER_REQUEST then
            messages.send(clientId, {
                "reply", transferId, os.getComputerID(), answer.status, answer.digest, #answer.chunks, index,
                answer.hashes[index],
            }, answer.chunks[index])
        end
    end
end

---Serves until Ctrl+T. It must be called in a run.
---@param name string
---@param resources RednetResources
---@param warn fun(text: string)
function server.run(name, resources, warn)
    local isNew = newReplayGuard()
    local answerFor = newAnswerCache(resources)
    local waiting = {}

    local function handle(request)
        local transferId, clientId, time, wanted, path = request.header:match(REQUEST)
        if transferId and not messages.isAuthentic(request) then
            warn("A request was ignored: its grin.rednet_key is not this computer's.")
        elseif transferId and isNew(request.mac, tonumber(time)) then
            reply(tonumber(clientId), transferId, answerFor(path), wanted)
        end
    end

    local function receive()
        while true do
            local event = { coroutine.yield() }
            if event[1] == "peripheral" then
                pcall(messages.openModems)
            elseif #waiting < MOST_WAITING_REQUESTS then
                waiting[#waiting + 1] = messages.inEvent(event, "get\n" .. name .. "\n")
            end
        end
    end

    -- Hashing pauses now and then, and `receive` goes on meanwhile.
    local function work()
        while true do
            if #waiting == 0 then
                coroutine.yield()
            else
                local ok, problem = pcall(handle, table.remove(waiting, 1))
                if not ok then
                    warn(tostring(problem))
                end
                task.pause()
            end
        end
    end

    -- Events that are days old must not be handed to the shell when this ends.
    task.current().ownsEvent = function()
        return true
    end
    parallel.waitForAll(receive, work)
end

return server
