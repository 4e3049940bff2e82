-- Completes a partly typed shell command: first the program's name, and then its arguments.
local import = debug.getregistry().romImport
local paths, commandLine = import("system/paths"), import("system/command_line")

local completion = {}

---@param shell table
---@param hidden? boolean
---@return string[] names of the programs on the path, sorted
function completion.programs(shell, hidden)
    local names = {}
    for folder in shell.path():gmatch("[^:]+") do
        for _, name in ipairs(paths.filesIn(shell.resolve(folder), hidden)) do
            names[name:match("^(.+)%.lua$") or name] = true
        end
    end
    return paths.sorted(names)
end

---@param shell table
---@param text string
---@return string[] suffixes that lead to a program, an alias or a folder
function completion.program(shell, text)
    local isPath = text:find("[/\\]") ~= nil
    local hidden = settings.get("shell.autocomplete_hidden")
    local files = fs.complete(text, shell.dir(), {
        include_files = isPath, include_dirs = false, include_hidden = hidden,
    })
    if isPath then return files end

    local names, suffixes = shell.programs(), {}
    for alias in pairs(shell.aliases()) do names[#names + 1] = alias end
    for _, suffix in ipairs(import("main/cc/completion").choice(text, names)) do suffixes[suffix] = true end
    for _, suffix in ipairs(files) do suffixes[suffix] = true end
    return paths.sorted(suffixes)
end

local function completerOf(shell, command)
    local info = shell.getCompletionInfo()[shell.resolveProgram(command)]
    return info and info.fnComplete
end

---Like `completion.program`, with a space after each program whose arguments can be completed.
---@param shell table
---@param text string
---@return string[] suffixes
function completion.command(shell, text)
    if completerOf(shell, text) then return { " " } end
    local suffixes = completion.program(shell, text)
    for i, suffix in ipairs(suffixes) do
        if completerOf(shell, text .. suffix) then suffixes[i] = suffix .. " " end
    end
    return suffixes
end

---@param shell table
---@param words string[] a command and its finished arguments
---@param text string the argument being typed
---@return string[]? suffixes
function completion.argument(shell, words, text)
    local complete = completerOf(shell, words[1])
    return complete and complete(shell, #words, text, words)
end

---@param shell table
---@param line string
---@return string[]? suffixes
function completion.line(shell, line)
    local words = commandLine.split(line)
    if #words == 0 then return line ~= "" and completion.command(shell, "") or nil end
    local text = line:sub(-1) == " " and "" or table.remove(words)
    if #words == 0 then return completion.command(shell, text) end
    return completion.argument(shell, words, text)
end

return completion
