-- Runs one spec file and reports each test to the host. Usage: run FILE FILTER [MODULE_FOLDER...]
-- A spec that lies in the first of those folders has it as its project.

local suite = require("suite")

local host = debug.getregistry().specs
local file, filter, projectFolder = ...
local source = "@/" .. file
local env, tests, attempt = suite.new(source)

env.shell, env.multishell, env.arg = shell, multishell, { [0] = file }
setmetatable(env, { __index = _G })
env.require, env.package = require("cc.require").make(env, fs.getDir(file))
env.scene = debug.getregistry().scene and require("scene")

if projectFolder then require("project_files").offer(projectFolder, file) end

-- Helpers that several specs share lie in some folder above them.
local moduleFolders, above = { select(3, ...) }, fs.getDir(file)
while above:find("/") do
    above = fs.getDir(above)
    moduleFolders[#moduleFolders + 1] = above
end
for _, folder in ipairs(moduleFolders) do
    for _, pattern in ipairs({ "?.lua", "?/init.lua" }) do
        env.package.path = env.package.path .. ";/" .. fs.combine(folder, pattern)
    end
end

local failure = attempt(function()
    local handle = assert(fs.open(file, "rb"))
    local text = handle.readAll():gsub("^\239\187\191", "")
    handle.close()
    if text:find("^\255\254") or text:find("^\254\255") then error("it is saved as UTF-16. Save it as UTF-8.", 0) end
    local chunk, problem = load(text, source, "t", env)
    if not chunk then error(problem, 0) end
    chunk()
end)
if failure then
    tests[#tests + 1] = { name = "(while loading)", line = 0, run = function()
        return "failed", failure.message, failure.line
    end }
end

local chosen = {}
for _, test in ipairs(tests) do
    if test.name:find(filter, 1, true) or test.name:find("(while loading)", 1, true) then
        chosen[#chosen + 1] = test
        host.declare(test.name, test.line)
    end
end

host.loaded()

-- These are captured now, because a test may replace any of them.
local screen, redirect, queueEvent, yield = term.current(), term.redirect, os.queueEvent, coroutine.yield
local setInput, setOutput, input, output = io.input, io.output, io.input(), io.output()
local setDir, setPath, dir, path = shell.setDir, shell.setPath, shell.dir(), shell.path()
local getAliases, setAlias, clearAlias, aliases = shell.aliases, shell.setAlias, shell.clearAlias, shell.aliases()
local next, pcall = next, pcall

local function restoreState()
    redirect(screen)
    pcall(setInput, input)
    pcall(setOutput, output)
    pcall(setDir, dir)
    setPath(path)
    for alias in next, getAliases() do clearAlias(alias) end
    for alias, program in next, aliases do setAlias(alias, program) end
end

for i = 1, #chosen do
    -- Yields before each test, which resets the "Too long without yielding" limit and drains the last test's events.
    queueEvent("next_test")
    repeat until yield("next_test") == "next_test"
    host.report(chosen[i].run())
    restoreState()
end
