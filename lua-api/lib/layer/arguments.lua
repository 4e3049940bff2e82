-- The commands and flags that `grin-get` takes, and how its words are read into the options of the `grin` API.
local errors = require("errors")
local lists = require("util.lists")
local tables = require("util.tables")

local arguments = {}

local SWITCH = "switch"
local VALUE = "value"
local REPEATED_VALUE = "repeated value"

local function withChangeFlags(flags)
    return tables.merge(flags, {
        ["--dry-run"] = SWITCH, ["--offline"] = SWITCH, ["--no-scripts"] = SWITCH, ["--low-space"] = SWITCH,
        ["--yes"] = SWITCH,
    })
end

local LINE_FLAGS = withChangeFlags({ ["--name"] = VALUE, ["--sha256"] = VALUE })

---For each command, its flags and what each takes.
---@type table<string, table<string, string>>
arguments.FLAGS = {
    install = withChangeFlags({
        ["--include"] = REPEATED_VALUE, ["--ignore"] = REPEATED_VALUE, ["--resources"] = REPEATED_VALUE,
        ["--export"] = VALUE, ["--asset"] = VALUE, ["--name"] = VALUE, ["--sha256"] = VALUE,
        ["--program"] = REPEATED_VALUE, ["--keep"] = REPEATED_VALUE, ["--at"] = VALUE, ["--all-files"] = SWITCH,
    }),
    wget = LINE_FLAGS,
    pastebin = LINE_FLAGS,
    remove = withChangeFlags({ ["--all"] = SWITCH }),
    upgrade = withChangeFlags({ ["--latest"] = SWITCH, ["--self"] = SWITCH }),
    reinstall = withChangeFlags({}),
    undo = withChangeFlags({}),
    sync = withChangeFlags({ ["--frozen"] = SWITCH }),
    verify = withChangeFlags({ ["--repair"] = SWITCH }),
    list = { ["--tree"] = SWITCH, ["--outdated"] = SWITCH },
    info = { ["--path"] = SWITCH },
    search = {},
    startup = {},
    serve = { ["--private"] = SWITCH },
    floppy = {},
    version = {},
    help = {},
}

-- What other package managers call the commands.
local SYNONYMS = {
    add = "install", uninstall = "remove", rm = "remove", update = "upgrade", ls = "list", show = "info",
    ["--version"] = "version", ["-v"] = "version", ["-V"] = "version",
}

---@param word string?
---@return string? command that the word means
function arguments.commandFor(word)
    return SYNONYMS[word] or arguments.FLAGS[word] and word
end

-- The game's shell knows only double quotes, and instructions written for a terminal use single ones.
local function unquote(word)
    return word:match("^'(.*)'$") or word
end

-- A flag's value: what followed its equals sign, or else the next word.
local function takeValue(flag, attached, words)
    if attached ~= "" then
        return unquote(attached)
    elseif #words == 0 then
        errors.raise(errors.INVALID_INPUT, "%s needs a value.", flag)
    end
    return unquote(table.remove(words, 1))
end

---@param words string[] which it uses up
---@return string command
---@return string[] operands
---@return table options named as the API names them
function arguments.parse(words)
    local command = table.remove(words, 1) or "help"
    command = arguments.commandFor(command) or command
    local flags = arguments.FLAGS[command]
    if command:find("^%-") then
        return "help", {}, {}
    elseif not flags then
        errors.raise(errors.INVALID_INPUT, "There is no command '%s'. Try: %s.", command,
            table.concat(tables.keys(arguments.FLAGS), ", "))
    end
    local operands = {}
    local options = {}
    while #words > 0 do
        local word = table.remove(words, 1)
        local flag, attached = word:match("^(%-[^=]*)=?(.*)")
        if not flag and flags == LINE_FLAGS then
            -- The rest of the line is the installer's, flags and all.
            return command, lists.append({ command, word }, words), options
        elseif not flag then
            operands[#operands + 1] = unquote(word)
        elseif flag == "--help" then
            return "help", {}, {}
        elseif not flags[flag] then
            errors.raise(errors.INVALID_INPUT, "%s does not take %s. See: help grin-get", command, flag)
        else
            local name = flag:match("^%-%-(.*)"):gsub("%-(.)", string.upper)
            if flags[flag] == SWITCH then
                options[name] = true
            elseif flags[flag] == VALUE then
                options[name] = takeValue(flag, attached, words)
            else
                options[name] = lists.concat(options[name], { takeValue(flag, attached, words) })
            end
        end
    end
    return command, operands, options
end

return arguments
