-- Reads the `wget` and `pastebin` lines that READMEs give, and turns them into specs and back. A spec is `installer:`
-- and the line, so the requirements and the lock hold a line as they hold any other source. No line reaches a shell.
local errors = require("errors")
local lists = require("util.lists")
local packageNames = require("model.package_names")
local strings = require("util.strings")

local lines = {}

---@class InstallerLine
---@field program "wget"|"pastebin"
---@field address string an address, or a paste's code
---@field file string? where the download is saved; nil if it is run
---@field arguments string[] for the script
---@field folder string the shell's working folder, without a leading slash
---@field words string[] the whole line

---What the download is called in the package's own folder. It stays there until the line has been run.
lines.SCRIPT = ".installer"

local PREFIX = "installer:"
-- The parts of an address that say nothing of what it installs.
local UNTELLING_PARTS =
    strings.findAll("raw refs head heads tags blob main master dev latest releases download - src", "%S+")

---Splits a line at spaces, except between double quotes, as the game's shell does.
---@param text string
---@return string[] words
function lines.split(text)
    local words = {}
    for plain, quoted in text:gmatch('([^"]*)("?[^"]*)"?') do
        lists.append(words, strings.findAll(plain, "%S+"))
        words[#words + 1] = quoted:match('^"(.*)')
    end
    return words
end

local function pathOf(address)
    return strings.findAll(address:match("//([^?#]*)"), "[^/]+")
end

---@param given string|string[] a line, or its words
---@param folder string? the working folder
---@return InstallerLine
function lines.parse(given, folder)
    local words = type(given) == "string" and lines.split(given) or given --[=[@as string[]]=]
    local rest = lists.concat(words)
    local program = table.remove(rest, 1)
    local verb = (program == "pastebin" or rest[1] == "run") and table.remove(rest, 1)
    local address = table.remove(rest, 1) or ""
    local line = { program = program, arguments = rest, folder = fs.combine(folder or "", ""), words = words }
    if program == "wget" then
        line.address = address:lower():find("^https?://[^/?#]") and address
        line.file = not verb and line.address and (rest[1] or table.remove(pathOf(address)))
    elseif program == "pastebin" and (verb == "run" or verb == "get" and rest[1]) then
        line.address = address:match("^%w+$") or address:gsub("^https?://", ""):gsub("/raw/", "/")
            :match("^pastebin%.com/(%w+)$")
        line.file = verb == "get" and rest[1]
    end
    if not line.address then
        errors.raise(errors.INVALID_INPUT, "Write one of: wget run ADDRESS [ARGS], wget ADDRESS [FILE],"
            .. " pastebin run CODE [ARGS], pastebin get CODE FILE")
    end
    line.file = line.file or nil
    return line
end

local function encodeWord(word)
    return word == "" and "%" or word:gsub("[^%w._~:/?&=+,-]", function(character)
        return ("%%%02X"):format(character:byte())
    end)
end

---@param line InstallerLine
---@return string spec
function lines.toSpec(line)
    local words = lists.concat(line.folder ~= "" and { "/" .. line.folder } or {}, line.words)
    return PREFIX .. table.concat(lists.map(words, encodeWord), " ")
end

---@param source string a spec without a range
---@return InstallerLine? line nil for any other kind of source
function lines.ofSpec(source)
    if not strings.startsWith(source, PREFIX) then
        return nil
    end
    local words = lists.map(strings.findAll(source:sub(#PREFIX + 1), "%S+"), function(word)
        return word == "%" and "" or strings.percentDecode(word)
    end)
    return lines.parse(words, (words[1] or ""):find("^/") and table.remove(words, 1) or nil)
end

---@param line InstallerLine
---@return string text the line as it would be typed, safe to show
function lines.show(line)
    return strings.oneLine(table.concat(lists.map(line.words, function(word)
        return word:find("^%S+$") and word or '"' .. word .. '"'
    end), " "))
end

---The name that a line's package gets if none is given. Most scripts are called `install.lua`, so those are named
---after their repository, or the nearest folder that says something.
---@param line InstallerLine
---@return string name
function lines.defaultName(line)
    if line.program == "pastebin" then
        return packageNames.derive("pastebin", line.address)
    end
    local parts = pathOf(line.address)
    for index = #parts, 2, -1 do
        local part = parts[index]:gsub("%.lua$", "")
        local lower = part:lower()
        local isGeneric = lower:find("install") or lower:find("^setup") or lower:find("^startup")
        if not isGeneric and not lists.contains(UNTELLING_PARTS, lower) then
            return packageNames.derive("wget", part)
        elseif parts[1]:find("github") and #parts > 3 then
            return packageNames.derive("wget", parts[3])
        end
    end
    return packageNames.derive("wget", parts[1])
end

return lines
