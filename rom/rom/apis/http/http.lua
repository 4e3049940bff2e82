-- Completes the `http` API. The host's functions return at once and deliver their result as an event. This file checks
-- their arguments, and adds the functions that wait for the result, such as `get` and `post`.
local expect = debug.getregistry().romImport("main/cc/expect").expect
local native = http

local methods = {
    GET = true, POST = true, HEAD = true, OPTIONS = true, PUT = true, DELETE = true, PATCH = true, TRACE = true,
}

local function checkOption(options, name, wanted, optional)
    local actual = type(options[name])
    if actual ~= wanted and not (optional and actual == "nil") then
        error("bad field '" .. name .. "' (" .. wanted .. " expected, got " .. actual .. ")", 4)
    end
end

local function checkOptions(options, bodyType, bodyOptional)
    checkOption(options, "url", "string")
    checkOption(options, "body", bodyType, bodyOptional)
    checkOption(options, "headers", "table", true)
    checkOption(options, "method", "string", true)
    checkOption(options, "redirect", "boolean", true)
    checkOption(options, "timeout", "number", true)
    if options.method and not methods[options.method] then error("Unsupported HTTP method", 3) end
end

local function addressOf(target)
    return type(target) == "table" and target.url or target
end

local function awaitResponse(url, started, problem)
    if not started then return nil, problem end
    while true do
        local event, answered, result, response = os.pullEvent()
        if answered == url then
            if event == "http_success" then return result end
            if event == "http_failure" then return nil, result, response end
        end
    end
end

---@param url string|table an address, or a table of options as for `request`
---@param headers? table<string, string>
---@param binary? boolean
---@return table? response, string? problem, table? failedResponse
function get(url, headers, binary)
    if type(url) == "table" then
        checkOptions(url, "nil")
        return awaitResponse(url.url, native.request(url))
    end
    expect(1, url, "string")
    expect(2, headers, "table", "nil")
    expect(3, binary, "boolean", "nil")
    return awaitResponse(url, native.request(url, nil, headers, binary))
end

---@param url string|table an address, or a table of options as for `request`
---@param body? string
---@param headers? table<string, string>
---@param binary? boolean
---@return table? response, string? problem, table? failedResponse
function post(url, body, headers, binary)
    if type(url) == "table" then
        checkOptions(url, "string")
        return awaitResponse(url.url, native.request(url))
    end
    expect(1, url, "string")
    expect(2, body, "string")
    expect(3, headers, "table", "nil")
    expect(4, binary, "boolean", "nil")
    return awaitResponse(url, native.request(url, body, headers, binary))
end

---Starts a request. The result is an `http_success` or `http_failure` event, even if the request is refused at once.
---@param url string|table an address, or a table of url, body, headers, binary, method, redirect and timeout
---@param body? string
---@param headers? table<string, string>
---@param binary? boolean
---@return boolean started, string? problem
function request(url, body, headers, binary)
    if type(url) == "table" then
        checkOptions(url, "string", true)
    else
        expect(1, url, "string")
        expect(2, body, "string", "nil")
        expect(3, headers, "table", "nil")
        expect(4, binary, "boolean", "nil")
    end
    local started, problem = native.request(url, body, headers, binary)
    if not started then os.queueEvent("http_failure", addressOf(url), problem) end
    return started, problem
end

checkURLAsync = native.checkURL

---@param url string
---@return boolean allowed, string? problem
function checkURL(url)
    expect(1, url, "string")
    local started, problem = native.checkURL(url)
    if not started then return started, problem end
    while true do
        local _, answered, allowed, reason = os.pullEvent("http_check")
        if answered == url then return allowed, reason end
    end
end

local function checkSocketOptions(options)
    checkOption(options, "url", "string")
    checkOption(options, "headers", "table", true)
    checkOption(options, "timeout", "number", true)
end

---Starts to connect. The outcome is a `websocket_success` or `websocket_failure` event.
---@param url string|table an address, or a table of url, headers and timeout
---@param headers? table<string, string>
---@return boolean started, string? problem
function websocketAsync(url, headers)
    if type(url) == "table" then checkSocketOptions(url) else expect(1, url, "string") end
    expect(2, headers, "table", "nil")
    local started, problem = native.websocket(url, headers)
    if not started then os.queueEvent("websocket_failure", addressOf(url), problem) end
    return started, problem
end

---@param url string|table an address, or a table of url, headers and timeout
---@param headers? table<string, string>
---@return table|false socket, string? problem
function websocket(url, headers)
    if type(url) == "table" then checkSocketOptions(url) else expect(1, url, "string") end
    expect(2, headers, "table", "nil")
    local started, problem = native.websocket(url, headers)
    if not started then return started, problem end
    while true do
        local event, answered, result = os.pullEvent()
        if answered == addressOf(url) then
            if event == "websocket_success" then return result end
            if event == "websocket_failure" then return false, result end
        end
    end
end
