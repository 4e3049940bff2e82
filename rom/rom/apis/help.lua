-- The `help` API finds and lists help pages. It searches the folders of the help path, in order.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

local searchPath = "/rom/help"

---@return string folders separated by colons
function path()
    return searchPath
end

---@param folders string separated by colons
function setPath(folders)
    searchPath = expect(1, folders, "string")
end

---@param topic string
---@return string? file
function lookup(topic)
    expect(1, topic, "string")
    for folder in searchPath:gmatch("[^:]+") do
        for _, extension in ipairs { "", ".md", ".txt" } do
            local file = fs.combine(folder, topic .. extension)
            if fs.exists(file) and not fs.isDir(file) then return file end
        end
    end
    return nil
end

---@return string[] topics sorted
function topics()
    local names = { index = true }
    local paths = import("system/paths")
    for folder in searchPath:gmatch("[^:]+") do
        for _, name in ipairs(paths.filesIn(folder, false)) do
            names[name:match("^(.+)%.md$") or name:match("^(.+)%.txt$") or name] = true
        end
    end
    return paths.sorted(names)
end

---@param prefix string
---@return string[] suffixes
function completeTopic(prefix)
    expect(1, prefix, "string")
    return import("main/cc/completion").choice(prefix, topics())
end
