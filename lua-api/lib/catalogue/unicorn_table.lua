-- Reads one of unicornpkg's package tables, which is a Lua file that returns a table. The file runs in an empty
-- environment, with limits on its steps and its strings. Both engines use this module, so it requires nothing: the Java
-- core runs it on a bare Lua VM.
local unicornTable = {}

---What a table says, checked. Its texts are a stranger's, and are not yet safe to show.
---@class UnicornTable
---@field description string
---@field version string?
---@field needs string[] the names of other tables
---@field files table<string, string> by its path in the package, each file's address, in which `{ref}` may stand
---@field ref string? the branch, tag or commit for `{ref}`
---@field repository string? the address of the Git repository that can turn `ref` into a commit
---@field gist string? `ID/REVISION`, if `files` holds names in that gist, whose addresses only GitHub's API can tell
---@field text boolean? whether the server changes line ends
---@field scripts string[] the names of the table's scripts
---@field elsewhere string[] the paths of the files that are no program, module or help page

-- The largest table of unicornpkg's own catalogue takes a few hundred steps.
local MOST_STEPS = 10000
local LONGEST_STRING = 16000
local LONGEST_FILE = 200000

-- By `pkgType`, the address of a file. A part in braces is a field of `instdat`, one of the caller's sites, or `file`.
local ADDRESSES = {
    ["com.github"] = "{github}/{repo_owner}/{repo_name}/raw/{ref}/{file}",
    ["com.github.release"] = "{github}/{repo_owner}/{repo_name}/releases/download/{ref}/{file}",
    ["com.github.gist"] = "https://gist.githubusercontent.com/{repo_owner}/{repo_name}/raw/{ref}/{file}",
    ["com.gitlab"] = "{gitlab}/{repo_owner}/{repo_name}/-/raw/{ref}/{file}",
    ["org.codeberg"] = "{codeberg}/{repo_owner}/{repo_name}/raw/{ref}/{file}",
    ["org.bitbucket"] = "https://bitbucket.org/{repo_owner}/{repo_name}/raw/{ref}/{file}",
    ["org.archive"] = "https://archive.org/download/{item_name}/{file}",
    ["com.pastebin"] = "{pastebin}/raw/{file}",
    ["io.sc3.p"] = "https://p.sc3.io/api/v1/pastes/{file}/raw",
    ["local.string"] = "data:,{file}",
    ["local.generic"] = "",
    ["local.nothing"] = "",
}

-- These are the methods of strings that can neither search for long nor make a huge result in one step.
local STRING_METATABLE = {
    __index = { format = string.format, lower = string.lower, upper = string.upper, sub = string.sub },
}

local function check(condition, format, ...)
    if not condition then
        error(format:format(...), 0)
    end
end

local function evaluate(source)
    check(#source <= LONGEST_FILE, "it is too large")
    local chunk, problem = load(source, "=line", "t", {})
    check(chunk, "%s", problem)
    local thread = coroutine.create(chunk --[[@as function]])
    local steps = 0
    debug.sethook(thread, function()
        steps = steps + 1
        check(steps <= MOST_STEPS, "it takes more than %d steps", MOST_STEPS)
        -- A string that is doubled again and again would fill the memory long before the steps run out.
        local register = 0
        repeat
            register = register + 1
            local name, value = debug.getlocal(2, register)
            check(type(value) ~= "string" or #value <= LONGEST_STRING, "it makes a string that is too long")
        until not name
    end, "", 1)
    -- The table cannot yield, so no other code sees this metatable.
    local usualMetatable = debug.getmetatable("")
    debug.setmetatable("", STRING_METATABLE)
    local ok, result = coroutine.resume(thread)
    debug.setmetatable("", usualMetatable)
    check(ok, "%s", tostring(result))
    check(type(result) == "table", "it returns no table")
    return result
end

local function tableIn(fields, name)
    local value = fields[name] or {}
    check(type(value) == "table", "its %s must be a table", name)
    return value
end

local function textOf(value, name)
    check(type(value) == "string" or type(value) == "number", "its %s must be text", name)
    return tostring(value)
end

local function percentEncode(text)
    return (text:gsub("[^%w._~/-]", function(character)
        return ("%%%02X"):format(character:byte())
    end))
end

local function hasDotsSegment(path)
    return ("/" .. path .. "/"):find("/%.+/")
end

local function fill(template, instdat, sites, file)
    return (template:gsub("{([%w_]+)}", function(part)
        if sites[part] or part == "ref" then
            return sites[part]
        end
        local value = part == "file" and file or textOf(instdat[part], part)
        check(template:find("^data:") or not hasDotsSegment(value), 'its %s "%s" leads elsewhere', part, value)
        return percentEncode(value)
    end))
end

-- A package is laid out as unicornpkg lays out the disk, except that Grin looks for help pages in `help`.
local function pathInPackage(target)
    local path = target:gsub("/+", "/"):gsub("^/", ""):gsub("^usr/share/help/", "help/")
    check(path:find("[^/]$") and not hasDotsSegment(path) and not path:find('[%c\\:*?"<>|\128-\255]')
        and path:lower() ~= "grin.json", 'it may not have a file at "%s"', target)
    return path
end

-- Returns what the table calls each file at its source, by the file's path in the package.
local function readFilemaps(instdat)
    local sources = {}
    local isFolder = {}
    for source, target in pairs(tableIn(instdat, "filemaps")) do
        local path = pathInPackage(textOf(target, "filemaps"))
        check(not sources[path], 'it has two files at "%s"', path)
        sources[path] = textOf(source, "filemaps")
        for slash in path:gmatch("()/") do
            isFolder[path:sub(1, slash - 1)] = true
        end
    end
    -- Some tables list their folders among their files.
    for folder in pairs(isFolder) do
        sources[folder] = nil
    end
    return sources
end

local function addFiles(result, kind, instdat, sites)
    local template = ADDRESSES[kind]
    check(template, 'Grin cannot fetch its pkgType "%s"', kind)
    if instdat.gitlab_instance then
        template = template:gsub("{gitlab}", "https://{gitlab_instance}")
    end
    if template:find("{ref}") then
        result.ref = textOf(instdat.repo_ref, "repo_ref")
        check(result.ref:find("^[!-~]+$") and not hasDotsSegment(result.ref), "its repo_ref is no branch or tag")
    end
    if kind == "com.github.gist" then
        if sites.github ~= "https://github.com" then
            result.gist = fill("{repo_name}/{repo_ref}", instdat, sites)
        end
    elseif template:find("/raw/{ref}") then
        result.repository = fill(template:match("^.-{repo_name}") .. ".git", instdat, sites)
    end
    if kind == "com.github" and sites.github == "https://github.com" then
        template = "https://raw.githubusercontent.com/{repo_owner}/{repo_name}/{ref}/{file}"
    end
    result.text = kind == "com.pastebin" or nil

    for path, source in pairs(kind ~= "local.nothing" and readFilemaps(instdat) or {}) do
        check(kind ~= "local.generic" or source:find("^https?://[!-~]+$"), '"%s" is not an address', source)
        result.files[path] = (result.gist or kind == "local.generic") and source
            or fill(template, instdat, sites, source)
        if not (path:find("^bin/") or path:find("^lib/") or path:find("^help/")) then
            table.insert(result.elsewhere, "/" .. path)
        end
    end
    table.sort(result.elsewhere)
    if not next(result.files) then
        check(#result.needs > 0, "it has no files")
        -- A table may only gather others, but a package needs a file.
        result.files["needs.txt"] = "data:," .. percentEncode(table.concat(result.needs, "\n"))
        result.gist = nil
    end
end

---Raises an error, in the words of a clause, for a table that cannot be used.
---@param source string the file's text
---@param sites {github: string, pastebin: string, gitlab: string, codeberg: string} where those are, by the settings
---@return UnicornTable
function unicornTable.read(source, sites)
    local fields = evaluate(source)
    local result = {
        description = textOf(fields.desc or "", "desc"),
        version = textOf(fields.version or "", "version"):match("^%w[%w._+-]*$"),
        needs = {},
        files = {},
        scripts = {},
        elsewhere = {},
    }
    for index, name in ipairs(tableIn(tableIn(fields, "rel"), "depends")) do
        check(textOf(name, "depends"):find("^[%w_][%w._-]*$"), 'it depends on "%s", which is not a name', name)
        result.needs[index] = tostring(name)
    end
    for name in pairs(tableIn(fields, "script")) do
        table.insert(result.scripts, textOf(name, "script"))
    end
    table.sort(result.scripts)
    addFiles(result, textOf(fields.pkgType, "pkgType"), tableIn(fields, "instdat"), sites)
    return result
end

return unicornTable
