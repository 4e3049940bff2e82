-- Reads pastes from Pastebin, and never takes its captcha page for one.
local errors = require("errors")
local httpClient = require("source.http_client")
local serverAddresses = require("source.server_addresses")

local pastebin = {}

---@param code string
---@param fileName string what the paste is saved as
---@return Download
function pastebin.download(code, fileName)
    if not code:find("^%w+$") then
        errors.raise(errors.INVALID_INPUT, "a paste's code has only letters and digits.")
    end
    return { kind = "text", url = serverAddresses.pastebin() .. "/raw/" .. code, file = fileName }
end

---@param job Job
---@param url string
---@return string text
function pastebin.read(job, url)
    -- The query defeats caches, which would go on serving a captcha after it has been solved.
    local body, headers = httpClient.get(job, url .. "?cb=" .. os.epoch("utc"))
    if not body then
        errors.raise(errors.NOT_FOUND, "there is no such paste. Check the code; it may also be private or expired.")
    elseif (headers["content-type"] or ""):find("html") then
        errors.raise(errors.NETWORK,
            "Pastebin sent an HTML page, most likely a captcha. Open the paste in a browser, then try again.")
    end
    return body
end

return pastebin
