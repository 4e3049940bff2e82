-- Holds the steps that several of the ROM's programs share, so that they behave and report errors alike: printing
-- usage, copying or moving files, and saving or running a download.
local import = debug.getregistry().romImport

local commands = {}

---Prints the ways in which a program can be called, under the name that it was called by.
---@param name string
---@param ... string the arguments of each form
function commands.usage(name, ...)
    local forms = { ... }
    if #forms == 1 then
        print("Usage: " .. name .. " " .. forms[1])
        return
    end
    print("Usages:")
    for _, form in ipairs(forms) do print(form == "" and name or name .. " " .. form) end
end

---Prints in the shell's highlight colour, and leaves the colour white.
---@param text string
function commands.announce(text)
    if term.isColour() then term.setTextColour(colors.yellow) end
    print(text)
    term.setTextColour(colors.white)
end

---Copies or moves every match of a pattern into a folder, or a single match to a new name.
---@param pattern string
---@param destination string
---@param action fun(from: string, to: string)
---@param checkSource? fun(from: string): string? returns the reason to skip a source, if there is one
function commands.transferMatches(pattern, destination, action, checkSource)
    local sources, intoFolder = fs.find(pattern), fs.isDir(destination)
    if #sources == 0 then return printError("No matching files") end
    if #sources > 1 and not intoFolder then return printError("Cannot overwrite file multiple times") end
    for _, source in ipairs(sources) do
        local target = intoFolder and fs.combine(destination, fs.getName(source)) or destination
        local problem = fs.exists(target) and "Destination exists"
            or fs.isReadOnly(target) and "Destination is read-only"
            or checkSource and checkSource(source)
        if problem then
            printError(problem)
        else
            local ok, reason = pcall(action, source, target)
            if not ok then error(reason, 0) end
        end
    end
end

---Saves a download as a new file, and leaves none behind if it does not fit.
---@param path string
---@param name string as the user gave it
---@param body string
function commands.saveDownload(path, name, body)
    local saved, problem = import("system/paths").write(path, body)
    if saved then
        print("Downloaded as " .. name)
    else
        printError("Cannot save file: " .. problem)
        if fs.exists(path) then fs.delete(path) end
    end
end

---Runs downloaded code in the downloader's environment, and prints its error if it fails.
---@param source string
---@param name string
---@param env table
function commands.runDownload(source, name, env, ...)
    local chunk, problem = load(source, name, "t", env)
    local ok = false
    if chunk then ok, problem = pcall(chunk, ...) end
    if not ok then printError(problem) end
end

return commands
