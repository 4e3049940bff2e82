-- Finds the installer that a repository's authors offer: a script at its top, or a `wget` or `pastebin` line in its
-- README. A line is given only if none of its characters means anything to a shell.
local codeTraits = require("infer.code_traits")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local strings = require("util.strings")
local task = require("task")

local installerFinder = {}

local LONGEST_LINE = 400
local PASTE_CODE = "^" .. ("%w"):rep(8) .. "$"

local function isPlainWord(word)
    return word:find("^[A-Za-z0-9_./:@+=,%%~-]+$")
end

local function installs(path)
    local name = fileNames.command(path):lower()
    return (name:find("install") or name:find("setup")) and not name:find("uninstall")
end

---@param code PackageCode
---@return string? path of the script at the top that downloads the rest; one that only copies files is of no use
function installerFinder.script(code)
    local best
    for _, path in ipairs(code.codeIn("")) do
        if installs(path) and code.isInstaller(path) and isPlainWord(path)
            and codeTraits.containsAny(code.source(path), { "http", "pastebin" }) and (not best or #path < #best) then
            best = path
        end
    end
    return best
end

-- The text is a line of the README, or what stands between backticks or HTML tags in one.
local function lineIn(text)
    local rest = strings.findAll(text, '[^%s>$*"]+')
    local program = lists.contains(rest, "wget") and "wget" or "pastebin"
    local isInSentence = rest[1] ~= program
    repeat
        local word = table.remove(rest, 1)
    until word == program or not word
    local isPaste = program == "pastebin"
    local verb = (isPaste or rest[1] == "run") and table.remove(rest, 1) or "get"
    local address = (table.remove(rest, 1) or ""):gsub("[.,]$", "")
    local isLuaAddress = address:find("^https?://.") and not fileNames.command(address):find("%.")
    if not isPlainWord(address) or not (isPaste and address:find(PASTE_CODE) or not isPaste and isLuaAddress) then
        return nil
    end
    local run = program .. " run " .. address
    if verb == "run" then
        -- Inside a sentence, what follows the address is the rest of the sentence.
        local hasArguments = not isInSentence and lists.all(rest, isPlainWord)
        return table.concat(lists.concat({ run }, hasArguments and rest or {}), " ")
    end
    local file = rest[1] and isPlainWord(rest[1]) and rest[1]
    if verb ~= "get" or (isPaste and not file) then
        return nil
    elseif installs(file or address) then
        -- A README that has an installer saved has it run next.
        return run
    end
    return (isPaste and "pastebin get " or "wget ") .. address .. (file and " " .. file or "")
end

---@param code PackageCode
---@return string[] lines of the README, in order
function installerFinder.readmeLines(code)
    local lines = {}
    for _, path in ipairs(code.paths) do
        for text in (path:lower():find("^readme[^/]*$") and code.source(path) or ""):gmatch("[^\n`<]+") do
            if #text <= LONGEST_LINE and codeTraits.containsAny(text, { "wget", "pastebin" }) then
                lines[#lines + 1] = lineIn(text)
            end
            task.pause()
        end
    end
    return lines
end

return installerFinder
