-- Splits a shell command line into words, and runs the program that it names. A program's error is printed, and does
-- not end the shell.
local import = debug.getregistry().romImport
local program = import("system/program")

local commandLine = {}

local MAX_INTERPRETERS = 100

---Splits at spaces, except within double quotes. A quote also ends a word.
---@param line string
---@return string[] words
function commandLine.split(line)
    local words, quoted = {}, false
    for piece in (line .. '"'):gmatch('([^"]*)"') do
        if quoted then
            words[#words + 1] = piece
        else
            for word in piece:gmatch("[^ \t]+") do words[#words + 1] = word end
        end
        quoted = not quoted
    end
    return words
end

local function runSource(context, path, source, args)
    local env = { shell = context.shell, multishell = context.multishell, arg = args }
    env.require, env.package = import("main/cc/require").make(env, fs.getDir(path))
    -- Look up the global `load` on each call: other software replaces it to reach each program's environment.
    local chunk, problem = load(source, "@/" .. path, nil, program.inheritGlobals(env))
    if not chunk then return false, problem end
    return program.call(chunk, table.unpack(args))
end

local function start(context, path, args, depth)
    local file, problem = fs.open(path, "r")
    if not file then return false, problem end
    local source = file.readAll() or ""
    file.close()
    if source:sub(1, 2) ~= "#!" then return runSource(context, path, source, args) end

    if depth == MAX_INTERPRETERS then
        return false, "Hashbang recursion depth limit reached when loading file: " .. path
    end
    local words = commandLine.split(source:match("^#!([^\r\n]*)"))
    local name = table.remove(words, 1) or ""
    local interpreter = context.shell.resolveProgram(name)
    if not interpreter then return false, "Hashbang program not found: " .. name end
    if interpreter == "rom/programs/shell.lua" and #words == 0 then
        return false, "Cannot use the shell as a hashbang program"
    end

    words[0], words[#words + 1] = name, path
    for _, argument in ipairs(args) do words[#words + 1] = argument end
    return start(context, interpreter, words, depth + 1)
end

---Runs a file, or the program that its `#!` line names, and prints why if that fails.
---@param context { shell: table, multishell: table? } what the program finds in its environment
---@param path string
---@param args string[] with the command as typed at index 0
---@return boolean succeeded
function commandLine.run(context, path, args)
    return program.report(start(context, path, args, 0))
end

return commandLine
