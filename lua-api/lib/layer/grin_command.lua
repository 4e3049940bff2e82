-- The `grin` program, which unpacks a release into a folder. The installed program and the one-file installer share
-- it. Its flags, its events and its last line are the original's, which other people's installers rely on.
local grinCommand = {}

local FLAGS = {
    u = "user", user = "user", r = "repo", repo = "repo", t = "tag", tag = "tag",
    e = "emitEvents", ["emit-events"] = "emitEvents",
}

local function raiseUsage()
    error("Usage: grin -u USER -r REPO [-t TAG] [-e] DIR", 0)
end

local function parse(words)
    local given = {}
    while #words > 0 do
        local word = table.remove(words, 1)
        local flag = word:match("^%-%-?(.*)")
        if FLAGS[flag] == "emitEvents" then
            given.emitEvents = true
        elseif FLAGS[flag] and #words > 0 then
            given[FLAGS[flag]] = table.remove(words, 1)
        elseif not flag and not given.folder then
            given.folder = word
        else
            raiseUsage()
        end
    end
    if not (given.user and given.repo and given.folder) then
        raiseUsage()
    end
    return given
end

---@param get fun(spec: string, folder: string, options: table): table?, string? works as `grin.get` does
---@param shell table?
---@param words string[]
function grinCommand.run(get, shell, words)
    local given = parse(words)
    local function report(text)
        if given.emitEvents then
            os.queueEvent("grin_install_status", text)
        else
            print(text)
        end
    end
    local spec = table.concat({ given.user, given.repo, given.tag }, "/")
    local folder = shell and shell.resolve(given.folder) or given.folder
    local result, problem = get(spec, "/" .. folder, { onProgress = report, onMessage = report })
    if not result then
        error(problem, 0)
    end
    -- Old installers wait for exactly these words.
    report("grin installation complete")
end

return grinCommand
