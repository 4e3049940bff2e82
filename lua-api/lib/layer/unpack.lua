-- The command line of `grin`, which the installed program and the one-file installer share.
local unpack = {}

local USAGE = "Usage: grin -u USER -r REPO [-t TAG] [-e] DIR"
local FLAGS = { u = "user", r = "repo", t = "tag", e = "emit-events" }

---@param get fun(spec: string, folder: string, options: table): table?, string? works as `grin.get` does
---@param shell table?
---@param words string[]
function unpack.run(get, shell, words)
    local given = {}
    while words[1] do
        local word = table.remove(words, 1)
        local flag = word:match("^%-%-?(.*)")
        flag = FLAGS[flag] or flag
        if flag == FLAGS.e then
            given.events = true
        elseif flag and FLAGS[flag:sub(1, 1)] == flag then
            given[flag] = table.remove(words, 1) or error(USAGE, 0)
        else
            given.folder = not (flag or given.folder) and word or error(USAGE, 0)
        end
    end
    if not (given.user and given.repo and given.folder) then
        error(USAGE, 0)
    end

    local function report(text)
        if given.events then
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

return unpack
