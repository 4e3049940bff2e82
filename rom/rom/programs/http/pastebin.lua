-- Uploads, downloads or runs a paste.
local import = debug.getregistry().romImport
local commands, paths = import("system/commands"), import("system/paths")

local SITE = "https://pastebin.com/"

local function bodyOf(response)
    local body = response.readAll()
    response.close()
    return body or ""
end

local function failed(reason)
    print("Failed.")
    printError(reason)
    return nil
end

local function download(paste)
    local address = paste:gsub("^https?://", "")
    local code = paste:match("^%w+$") or address:match("^pastebin%.com/(%w+)$")
        or address:match("^pastebin%.com/raw/(%w+)$")
    if not code then
        printError("Invalid pastebin code.")
        print("The code is the ID at the end of the pastebin.com URL.")
        return nil
    end

    write("Connecting to pastebin.com... ")
    -- The query string bypasses caches, which may still hold the spam filter's page instead of the paste.
    local response, problem = http.get(SITE .. "raw/" .. code .. ("?cb=%x"):format(math.random(0, 2 ^ 30)))
    if not response then return failed(problem) end
    local kind = response.getResponseHeaders()["Content-Type"] or ""
    local body = bodyOf(response)
    if not kind:find("^text/plain") then
        return failed("Pastebin held the download back as spam. Solve its captcha in a browser: " .. SITE .. code)
    end
    print("Success.")
    return body
end

local function get(paste, name)
    local path = shell.resolve(name)
    if fs.exists(path) then return print("File already exists") end
    local body = download(paste)
    if body then commands.saveDownload(path, name, body) end
end

local function run(paste, ...)
    local source = download(paste)
    if source then commands.runDownload(source, paste, _ENV, ...) end
end

local function put(name)
    local text = paths.read(shell.resolve(name))
    if not text then return print("No such file") end

    write("Connecting to pastebin.com... ")
    local key = settings.get("pastebin.dev_key")
    local response, problem = http.post(SITE .. "api/api_post.php", "api_option=paste&api_paste_format=lua"
        .. "&api_dev_key=" .. textutils.urlEncode(tostring(key or ""))
        .. "&api_paste_name=" .. textutils.urlEncode(fs.getName(name))
        .. "&api_paste_code=" .. textutils.urlEncode(text))
    local answer = response and bodyOf(response) or problem
    local code = response and answer:match("^https?://%S+/(%w+)%s*$")
    if not code then
        failed(answer)
        if not key then print('Uploading needs a key from pastebin.com/doc_api: "set pastebin.dev_key KEY".') end
        return
    end
    print("Success.")
    print("Uploaded as " .. answer)
    print('Run "pastebin get ' .. code .. '" to download anywhere')
end

local verb, first, second = ...
local action = first and ({ put = put, run = run, get = second and get })[verb]
if not action then
    return commands.usage(arg[0], "put <filename>", "get <code> <filename>", "run <code> <arguments>")
end
if not http then return printError("pastebin needs the http API, which this computer has turned off.") end
action(select(2, ...))
