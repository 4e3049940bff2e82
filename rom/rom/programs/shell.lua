-- Runs commands. Given arguments, the shell runs that one command; otherwise it prompts until `exit`. Programs get the
-- table below as `shell`. A nested shell inherits its parent's folder, path, aliases and completion.
local import = debug.getregistry().romImport
local expect, commandLine = import("main/cc/expect").expect, import("system/command_line")

local OWN_PATH = "rom/programs/shell.lua"

local parent = shell
local folder = parent and parent.dir() or ""
local searchPath = parent and parent.path() or ".:/rom/programs"
local aliases = parent and parent.aliases() or {}
local completers = parent and parent.getCompletionInfo() or {}
local running, exiting = {}, false

local shell = {}
local context = { shell = shell, multishell = multishell }

local function nameTab(path)
    if multishell then multishell.setTitle(multishell.getCurrent(), (fs.getName(path):gsub("%.lua$", ""))) end
end

---Runs a program with exactly these arguments.
---@param command string
---@param ... string
---@return boolean succeeded
function shell.execute(command, ...)
    local args = { [0] = expect(1, command, "string"), ... }
    for i = 1, select("#", ...) do expect(i + 1, args[i], "string") end
    local path = shell.resolveProgram(command)
    if not path then
        printError("No such program")
        return false
    end
    running[#running + 1] = path
    nameTab(path)
    local ok = commandLine.run(context, path, args)
    running[#running] = nil
    nameTab(running[#running] or "shell")
    return ok
end

---Joins its arguments, and runs the result as a typed line.
---@param ... string|number
---@return boolean succeeded
function shell.run(...)
    local words = commandLine.split(table.concat({ ... }, " "))
    if #words == 0 then return false end
    return shell.execute(table.unpack(words))
end

---Ends this shell once the running program has finished.
function shell.exit()
    exiting = true
end

---@return string folder
function shell.dir()
    return folder
end

---@param path string
function shell.setDir(path)
    if not fs.isDir(expect(1, path, "string")) then error("Not a directory", 2) end
    folder = fs.combine(path, "")
end

---@return string folders separated by colons
function shell.path()
    return searchPath
end

---@param folders string separated by colons
function shell.setPath(folders)
    searchPath = expect(1, folders, "string")
end

---@param path string
---@return string absolute without a leading slash
function shell.resolve(path)
    return fs.combine(expect(1, path, "string"):find("^[/\\]") and "" or folder, path)
end

local function programAt(path)
    if fs.exists(path) and not fs.isDir(path) then return path end
    path = path .. ".lua"
    return fs.exists(path) and not fs.isDir(path) and path or nil
end

---@param command string
---@return string? path
function shell.resolveProgram(command)
    command = aliases[expect(1, command, "string")] or command
    if command:find("[/\\]") then return programAt(shell.resolve(command)) end
    for entry in searchPath:gmatch("[^:]+") do
        local path = programAt(fs.combine(shell.resolve(entry), command))
        if path then return path end
    end
    return nil
end

---@return string? path
function shell.getRunningProgram()
    return running[#running]
end

---@param hidden? boolean
---@return string[] names
function shell.programs(hidden)
    return import("system/shell_completion").programs(shell, expect(1, hidden, "boolean", "nil"))
end

---@param line string
---@return string[]? suffixes
function shell.complete(line)
    return import("system/shell_completion").line(shell, expect(1, line, "string"))
end

---@param text string
---@return string[] suffixes
function shell.completeProgram(text)
    return import("system/shell_completion").program(shell, expect(1, text, "string"))
end

---@param path string the program's, without a leading slash
---@param complete fun(shell: table, index: integer, text: string, previous: string[]): string[]?
function shell.setCompletionFunction(path, complete)
    expect(1, path, "string")
    completers[path] = { fnComplete = expect(2, complete, "function") }
end

---@return table<string, { fnComplete: function }> byPath
function shell.getCompletionInfo()
    return completers
end

---@param alias string
---@param command string
function shell.setAlias(alias, command)
    expect(1, alias, "string")
    aliases[alias] = expect(2, command, "string")
end

---@param alias string
function shell.clearAlias(alias)
    aliases[expect(1, alias, "string")] = nil
end

---@return table<string, string> copy
function shell.aliases()
    local copy = {}
    for alias, command in pairs(aliases) do copy[alias] = command end
    return copy
end

if multishell then
    ---Runs a line in a new tab, with a shell of its own.
    ---@param ... string|number
    ---@return integer? tab nil if there is no such program
    function shell.openTab(...)
        local words = commandLine.split(table.concat({ ... }, " "))
        local path = words[1] and shell.resolveProgram(words[1])
        if not path then
            if words[1] then printError("No such program") end
            return nil
        end
        if path == OWN_PATH then table.remove(words, 1) end
        -- The new shell splits its arguments again.
        for i, word in ipairs(words) do words[i] = '"' .. word .. '"' end
        return multishell.launch({ shell = shell, multishell = multishell }, OWN_PATH, table.unpack(words))
    end

    ---@param tab integer
    function shell.switchTab(tab)
        multishell.setFocus(expect(1, tab, "number"))
    end
end

if select("#", ...) > 0 then
    shell.run(...)
    return
end

local screen = term.current()
term.setBackgroundColour(colors.black)
term.setTextColour(term.isColour() and colors.yellow or colors.white)
print(os.version())
term.setTextColour(colors.white)
if not parent then shell.run("/rom/startup.lua") end

local history = {}
while not exiting do
    local prompt = import("system/prompt")
    term.redirect(screen)
    local line = prompt.read(shell, history)
    prompt.remember(history, line)
    shell.run(line)
end
