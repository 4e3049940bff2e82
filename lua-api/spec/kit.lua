-- What the specs share: a stand-in GitHub to arrange, a disk that starts empty, and a screen to read.
local kit = {}

local function control(verb, call)
    call = call or {}
    call["do"] = verb
    local response = assert(http.post(settings.get("spec.control"), textutils.serialiseJSON(call), nil, true))
    local answer = response.readAll() or ""
    response.close()
    return answer
end

---The stand-in GitHub. `github.VERB(name, text, files)` calls the verb of GitHubControl.java.
kit.github = setmetatable({}, {
    __index = function(_, verb)
        return function(name, text, files)
            local answer = control(verb, { name = name, text = text, files = files })
            return (verb:find("equests$") or verb == "strayTokens") and tonumber(answer) or answer
        end
    end,
})

---Publishes a release for each of the space-separated tags. Without `assets` in `more`, it is a .zip.base64.
function kit.publish(name, tags, files, more)
    local call = more or {}
    call.name, call.text, call.files = name, tags, files or { ["lib/" .. name:match("[^/]*$") .. ".lua"] = "return 1" }
    control("release", call)
end

---Publishes a library that returns its own tag, and has these dependencies.
function kit.library(name, tag, ...)
    kit.publish(name, tag, {
        ["lib/" .. name:match("[^/]*$") .. ".lua"] = ("return { tag = %q }"):format(tag),
        ["grin.json"] = textutils.serialiseJSON({ dependencies = ... and { ... } }),
    })
end

---@param format "zip"|"zipBase64"|"tarGz"
function kit.archive(format, files)
    return control(format, { files = files })
end

function kit.redirect(path, code, location)
    return control("redirect", { name = path, code = code, text = location })
end

function kit.write(path, contents)
    local file = assert(fs.open(path, "wb"))
    file.write(contents)
    file.close()
end

function kit.writeAll(folder, files)
    for path, contents in pairs(files) do
        kit.write(fs.combine(folder, path), contents)
    end
end

function kit.read(path)
    local file = fs.open(path, "rb")
    local contents = file and (file.readAll() or "")
    return file and (file.close() or contents)
end

local function isFixture(path)
    return path == "rom" or path == "spec" or path == "startup" or path == "grin/bin" or path == "grin/lib"
        or path == "grin/help" or path == "grin/packages/Team-CC-Corp"
end

---Every file that Grin or a test made, by path. A folder with nothing in it is `true`.
function kit.files(folder)
    local files = {}
    local function visit(path)
        if isFixture(path) then
            return
        elseif not fs.isDir(path) then
            files[folder and path:sub(#folder + 2) or path] = kit.read(path)
            return
        end
        local names = fs.list(path)
        files[path] = not names[1] or nil
        for _, name in ipairs(names) do
            visit(fs.combine(path, name))
        end
    end
    visit(folder or "")
    return files
end

---Empties the disk of all but Grin itself.
function kit.wipe()
    for _, folder in ipairs({ "", "grin", "grin/packages" }) do
        for _, name in ipairs(fs.list(folder)) do
            local path = fs.combine(folder, name)
            if not isFixture(path) and path ~= "grin" and path ~= "grin/packages" then
                fs.delete(path)
            end
        end
    end
end

---For `before_each`.
function kit.reset()
    kit.wipe()
    control("reset")
    for _, name in ipairs({ "github_token", "servers", "indexes", "rules", "startup" }) do
        settings.unset("grin." .. name)
    end
    shell.setDir("")
    kit.boot()
end

function kit.boot()
    assert(shell.run("/grin/bin/grin-startup.lua"))
end

---Stands for waiting until GitHub's limit has reset.
function kit.endLimit()
    control("endLimit")
    kit.boot()
end

local function idsOf(packages)
    local ids = {}
    for index, package in ipairs(packages) do
        ids[index] = package.id
    end
    table.sort(ids)
    return table.concat(ids, " ")
end

kit.idsOf = idsOf

---The ids of what is installed, joined by spaces.
function kit.installed()
    return idsOf(assert(grin.list()))
end

---Installs, which has to succeed.
function kit.install(...)
    return assert(grin.install(...))
end

---Gives every installed version of a package this layout, as if it had been inferred.
function kit.setLayout(name, layout)
    local lock = textutils.unserialiseJSON(kit.read("grin/grin.lock"))
    for id, entry in pairs(lock.packages) do
        if fs.getDir(id) == name then
            entry.layout = layout
        end
    end
    kit.write("grin/grin.lock", textutils.serialiseJSON(lock))
    assert(shell.run("/grin/bin/grin-startup.lua", "--no-startup"))
end

---The message of a call that has to fail, and to leave the disk as it was.
function kit.refused(call, ...)
    local before = kit.files()
    local result, problem = call(...)
    expect(result):eq(nil)
    expect(kit.files()):same(before)
    return expect(problem)
end

---Calls a function on a screen of its own. Returns what is on that afterwards, then the function's first result.
function kit.screen(width, height, work, ...)
    local screen = window.create(term.current(), 1, 1, width, height, false)
    local before = term.redirect(screen)
    local ok, result = pcall(work, ...)
    term.redirect(before)
    assert(ok, result)
    local lines = {}
    for row = 1, height do
        lines[row] = screen.getLine(row):gsub(" +$", "")
    end
    return table.concat(lines, "\n"):gsub("\n+$", ""), result
end

---What a command line prints, and whether it succeeded.
function kit.run(line)
    return kit.screen(300, 60, shell.run, line)
end

---What Lua code prints when it is run as a player's program, which has to succeed.
function kit.program(code, path)
    kit.write(path or "program.lua", code)
    local output, ok = kit.run("/" .. (path or "program.lua"))
    assert(ok, output)
    return output
end

---Text that compresses about as well as a program does.
function kit.prose(size, seed)
    local words = {}
    for index = 1, math.ceil(size / 5) do
        seed = (seed or 1) * 16807 % 2147483647
        words[index] = ("w%03d "):format(seed % 400)
    end
    return table.concat(words):sub(1, size)
end

return kit
