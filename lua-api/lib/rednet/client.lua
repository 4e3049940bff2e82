-- Reads a server's resources over rednet, a few chunks at a time, and asks again for whatever does not arrive. It takes
-- a chunk only if that is signed for this very transfer and has its hash, so repeated and foreign messages do no harm.
local errors = require("errors")
local hash = require("format.hash")
local messages = require("rednet.messages")
local task = require("task")

local client = {}

-- Silence is counted in requests and not in seconds, so that a lagging game does not look like a missing server.
local MOST_SILENT_REQUESTS = 20
-- If a wait ends this much too late, the server has had little time to run either, and its silence counts for less.
local LAG_SECONDS = 0.25
local WEIGHT_WHILE_LAGGING = 0.25
local SHORTEST_WAIT_SECONDS = 0.4
-- Each silence makes the next wait longer. A server that has not answered yet may still be starting, and one that has
-- is probably just busy, which more requests would make worse.
local WAIT_GROWTH_WHILE_SEARCHING = 0.04
local WAIT_GROWTH_ONCE_FOUND = 0.25
-- This allows 64 MiB, which is also the default limit on a package.
local MOST_CHUNKS = 8192

local REPLY = "^reply\n%S+\n(%d+)\n(%l+)\n(%x+)\n(%d+)\n(%d+)\n(%x+)$"

local transfersBegun = 0

---@class RednetConnection
---@field name string the server's
---@field serverId number? that of the first computer that answered to the name
---@field isBusy boolean? whether a transfer is under way
---@field failure string? set once the server has stopped answering, so that nobody waits for it again

---@class RednetTransfer
---@field id string never used twice, which is what keeps an old reply from being accepted
---@field chunks table<number, string>
---@field count number how many chunks there are, or until that is known, how many to ask for
---@field digest string? the hash that names the whole resource
---@field status "found"|"missing"|"refused"|nil

local function wantedChunks(transfer)
    local wanted = {}
    for index = 1, transfer.count do
        if not transfer.chunks[index] and #wanted < messages.CHUNKS_PER_REQUEST then
            wanted[#wanted + 1] = index
        end
    end
    return wanted
end

-- Gathers replies until the last that was asked for has come, or the time is up. Checking one may pause, and would miss
-- the next, so that is left for later.
local function collectReplies(transfer, lastWanted, seconds)
    local replies = {}
    parallel.waitForAny(function()
        task.sleep(seconds)
    end, function()
        repeat
            local reply = messages.inEvent({ coroutine.yield() }, "reply\n" .. transfer.id .. "\n")
            local count, index = (reply and reply.header or ""):match("(%d+)\n(%d+)\n%x+$")
            replies[#replies + 1] = reply
        until index and (index == count or tonumber(index) == lastWanted)
    end)
    return replies
end

-- Returns whether the reply brought the transfer any further.
local function accept(connection, transfer, reply)
    local serverId, status, digest, count, index, chunkHash = reply.header:match(REPLY)
    if not serverId or type(reply.data) ~= "string" or #reply.data > messages.CHUNK_SIZE then
        return false
    end
    serverId, count, index = tonumber(serverId), tonumber(count) or 0, tonumber(index) or 0
    local isUseful = serverId == (connection.serverId or serverId) and count <= MOST_CHUNKS
        and index >= 1 and index <= count and not (digest == transfer.digest and transfer.chunks[index])
    if not (isUseful and messages.isAuthentic(reply) and hash.sha256(reply.data) == chunkHash) then
        return false
    end
    -- The server's packages may change half-way, and chunks of two versions must never be joined.
    if digest ~= transfer.digest then
        transfer.chunks, transfer.digest, transfer.count, transfer.status = {}, digest, count, status
    end
    connection.serverId = serverId
    transfer.chunks[index] = reply.data
    return true
end

-- Sends one request, and returns whether anything new came within the time.
local function ask(connection, transfer, path, seconds)
    local wanted = wantedChunks(transfer)
    messages.send(connection.serverId, {
        "get", connection.name, transfer.id, os.getComputerID(), ("%.0f"):format(os.epoch("utc")),
        table.concat(wanted, " "), path,
    })
    local deadline = os.clock() + seconds
    local hasProgressed = false
    repeat
        local replies = collectReplies(transfer, wanted[#wanted], deadline - os.clock())
        for _, reply in ipairs(replies) do
            hasProgressed = accept(connection, transfer, reply) or hasProgressed
        end
    until hasProgressed or #replies == 0 or os.clock() >= deadline
    return hasProgressed
end

local function transferWhole(connection, path)
    transfersBegun = transfersBegun + 1
    local transfer = {
        id = ("%d-%.0f-%d-%d"):format(os.getComputerID(), os.epoch("utc"), transfersBegun, math.random(2 ^ 30)),
        chunks = {},
        count = messages.CHUNKS_PER_REQUEST,
    }
    local silences = 0
    while #wantedChunks(transfer) > 0 do
        if silences >= MOST_SILENT_REQUESTS then
            connection.failure = errors.new(errors.NETWORK, connection.serverId and "%s stopped answering."
                or "Nothing answered. Check that a computer in range runs grin-get serve %s, and has the same"
                .. " grin.rednet_key.", connection.name)
        end
        if connection.failure then
            errors.rethrow(connection.failure)
        end
        local growth = connection.serverId and WAIT_GROWTH_ONCE_FOUND or WAIT_GROWTH_WHILE_SEARCHING
        local wait = SHORTEST_WAIT_SECONDS + silences * growth
        local askedAt = os.clock()
        if ask(connection, transfer, path, wait) then
            silences = 0
        else
            local isLagging = os.clock() - askedAt > wait + LAG_SECONDS
            silences = silences + (isLagging and WEIGHT_WHILE_LAGGING or 1)
        end
    end
    local contents = table.concat(transfer.chunks)
    if transfer.status == "refused" then
        errors.raise(errors.REFUSED, "%s", contents)
    end
    return transfer.status == "found" and contents or nil
end

---@param name string
---@return RednetConnection connection which has sent nothing yet
function client.connect(name)
    return { name = messages.serverName(name) }
end

---Reads one resource. It must be called in a run. Silence is raised as NETWORK, and the server's refusal as REFUSED.
---@param connection RednetConnection
---@param path string
---@return string? contents nil if the server has no such thing
function client.read(connection, path)
    local run = assert(task.current())
    run.ownsEvent = run.ownsEvent or messages.isGrinsEvent
    messages.openModems()
    -- One transfer at a time keeps many clients from filling the server's queue of events, and each other's.
    while connection.isBusy do
        coroutine.yield()
    end
    connection.isBusy = true
    local ok, result = pcall(transferWhole, connection, path)
    connection.isBusy = false
    task.wake()
    if not ok then
        errors.rethrow(result)
    end
    return result
end

return client
