-- The `grin-get` program: reads a command line and runs its command. It uses only the `grin` API, so it works on both
-- engines. A new command is a function in one of the modules of commands, and its flags in `layer.arguments`.
local arguments = require("layer.arguments")
local changeCommands = require("layer.change_commands")
local errors = require("errors")
local lists = require("util.lists")
local reportCommands = require("layer.report_commands")
local screen = require("layer.screen")
local task = require("task")

local grinGetCommand = {}

---@alias Command fun(shell: table, operands: string[], options: table)

local function showMessage(text, isWarning)
    screen.line(text, isWarning and colours.orange or colours.lightGrey)
end

---Runs one command line. A failure is raised, so that the shell sees it.
---@param shell table
---@param words string[]
function grinGetCommand.run(shell, words)
    local name, operands, options = arguments.parse(words)
    options.onProgress = screen.progress
    options.onMessage = showMessage
    options.shell = shell
    screen.newPage()
    local command = changeCommands[name] or reportCommands[name] or task.run(require, "rednet.commands")[name]
    local ok, problem = pcall(command, shell, operands, options)
    local unconfirmed = not ok and tostring(problem):match("^(.*)\nTo allow that, add %-%-yes%.$")
    if unconfirmed and require("installer.prompt").confirm(unconfirmed) then
        options.yes = true
        ok, problem = pcall(command, shell, operands, options)
    end
    screen.progress()
    if not ok then
        errors.rethrow(problem)
    end
end

---Whether a command line that was given to the `grin` program is one for `grin-get`, as `grin install x` is.
---@param words string[]
---@return boolean
function grinGetCommand.isMeant(words)
    return arguments.commandFor(words[1]) ~= nil and not lists.any(words, function(word)
        return word:find("^%-%-?u$") or word:find("^%-%-?user$")
    end)
end

return grinGetCommand
