-- Runs an interactive Lua prompt. Each line is tried as an expression first, and then as a statement.
local import = debug.getregistry().romImport
local pretty, commands = import("main/cc/pretty"), import("system/commands")

if ... then
    print("This is an interactive Lua prompt.")
    print("To run a lua program, just type its name.")
    return
end

local finished, count = false, 0
local env = setmetatable({
    exit = setmetatable({}, {
        __call = function() finished = true end,
        __tostring = function() return "Call exit() to exit." end,
    }),
}, { __index = _ENV })

-- Make `require` search the shell's current folder, not the folder of this program.
-- luacheck: globals package
package.searchpath = select(2, import("main/cc/require").make(env, shell.dir())).searchpath

local function complete(line)
    return settings.get("lua.autocomplete") and import("system/lua_names").completeLine(line, env) or nil
end

local function show(ok, ...)
    if not ok then return printError((...)) end
    for i = 1, select("#", ...) do
        local value = select(i, ...)
        local described, doc = pcall(pretty.pretty, value, {
            function_args = settings.get("lua.function_args"),
            function_source = settings.get("lua.function_source"),
        })
        if described then pretty.print(doc) else printError(doc) end
    end
end

local function evaluate(line)
    if line:find("^%s*local%s") and settings.get("lua.warn_against_use_of_local") then
        commands.announce("To access local variables in later inputs, remove the local keyword.")
    end
    count = count + 1
    local name = "=lua[" .. count .. "]"
    local chunk, problem = load("return " .. line, name, "t", env)
    if not chunk then chunk, problem = load(line, name, "t", env) end
    if chunk then show(import("system/program").call(chunk)) else printError(problem) end
end

commands.announce("Interactive Lua prompt.")
commands.announce("Call exit() to exit.")
local history = {}
while not finished do
    write("lua> ")
    local line = read(nil, history, complete)
    import("system/prompt").remember(history, line)
    evaluate(line)
end
