-- Downloads an address to a file, or runs what is there.
local commands = debug.getregistry().romImport("system/commands")

local args = { ... }
local running = args[1] == "run" and table.remove(args, 1)
local url = table.remove(args, 1)
if not url then
    print("Usage:")
    print(arg[0] .. " <url> [filename]")
    print(arg[0] .. " run <url>")
    return
end
if not http then return printError("wget needs the http API, which this computer has turned off.") end

local function download()
    local allowed, reason = http.checkURL(url)
    if not allowed then
        printError(reason or "Invalid URL.")
        return nil
    end
    write("Connecting to " .. url .. "... ")
    local response, problem = http.get(url)
    if not response then
        print("Failed.")
        printError(problem)
        return nil
    end
    print("Success.")
    local body = response.readAll()
    response.close()
    return body or ""
end

local lastSegment = url:gsub("[#?].*", ""):match("([^/]*)/*$")
if running then
    local source = download()
    if source then commands.runDownload(source, lastSegment, _ENV, table.unpack(args)) end
    return
end

local name = args[1] or lastSegment
local path = shell.resolve(name)
if fs.exists(path) then return print("File already exists") end
local body = download()
if body then commands.saveDownload(path, name, body) end
