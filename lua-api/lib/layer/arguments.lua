-- The words that `grin-get` takes: reading them, and completing them.
local util = require("util")

local arguments = {}

local CHANGE = " dry-run offline no-scripts low-space"

-- Each command's flags. One that ends in "=" takes a value, and one that ends in "+" may be repeated.
local FLAGS = {
    install = "include+ ignore+ export= asset= name= sha256= resources+" .. CHANGE,
    remove = "all" .. CHANGE,
    upgrade = "latest" .. CHANGE,
    undo = CHANGE,
    sync = "frozen" .. CHANGE,
    verify = "repair",
    list = "tree outdated",
    info = "path",
    search = "",
    help = "",
}

local function flagsOf(command)
    local flags = {}
    for name, kind in FLAGS[command]:gmatch("([%w-]+)([=+]?)") do
        flags["--" .. name] = kind
    end
    return flags
end

-- The game's shell knows only double quotes, and instructions written for a terminal use single ones.
local function unquoted(word)
    return word and (word:match("^'(.*)'$") or word)
end

---@param words string[]
---@return string command
---@return string[] operands
---@return table options named as the API names them
function arguments.parse(words)
    local command, operands, options = table.remove(words, 1) or "help", {}, {}
    if command:find("^%-") then
        command = command == "--version" and "version" or "help"
        return command, operands, options
    elseif not FLAGS[command] then
        util.fail("There is no command '%s'. Try: %s.", command, table.concat(util.keys(FLAGS), ", "))
    end
    local flags = flagsOf(command)
    while words[1] do
        local word = table.remove(words, 1)
        local flag, value = word:match("^(%-[^=]*)=?(.*)")
        local kind = flags[flag]
        if not flag then
            operands[#operands + 1] = unquoted(word)
        elseif flag == "--help" then
            return "help", {}, {}
        elseif not kind then
            util.fail("%s does not take %s. See: help grin-get", command, flag)
        else
            local name = flag:sub(3):gsub("%-(.)", string.upper)
            value = kind == "" or unquoted(value ~= "" and value or table.remove(words, 1))
                or util.fail("%s needs a value.", flag)
            options[name] = kind == "+" and util.append(options[name] or {}, { value }) or value
        end
    end
    return command, operands, options
end

---A completion function for the shell. It makes no request.
---@param shell table
---@param position number
---@param text string
---@param previous string[]
---@return string[] endings
function arguments.complete(shell, position, text, previous)
    local command, choices = previous[2], {}
    if position == 1 then
        choices = util.map(util.keys(FLAGS), function(name)
            return name .. " "
        end)
    elseif FLAGS[command] and text:find("^%-") then
        choices = util.keys(flagsOf(command))
    elseif command == "sync" or text:find("^[./]") then
        return fs.complete(text, shell.dir(), true, true)
    elseif command == "install" then
        local index = util.read(require("home") .. "/lib/index.json")
        choices = index and util.keys(require("format.json").read(index).packages) or choices
    elseif command == "remove" or command == "upgrade" or command == "info" then
        choices = util.map(require("layer.imports").known(), function(package)
            return package.active and package.name
        end)
    end
    return util.map(choices, function(choice)
        return choice:sub(1, #text):lower() == text:lower() and choice:sub(#text + 1)
    end)
end

return arguments
