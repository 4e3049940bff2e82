-- Says which of a package's files a fixed path means: one that the package's code spells, such as "/lib/x", and that
-- the lock's `layout.paths` lists. It only reads, and gives nothing outside the package and its submodules.
local lists = require("util.lists")
local moduleSearch = require("layer.module_search")
local plainFs = require("layer.plain_fs")
local strings = require("util.strings")

local pathLookup = {}

---One run of a package's code.
---@class PackageRun
---@field public package ListedPackage
---@field root string the package's folder, with no leading slash
---@field paths table<string, string> the package's file or folder, by the path that its code spells
---@field shell table?
---@field typed table<string, true> the paths that the player gave, which are never looked up

-- Code may put the shell's folder or its own before a path that it spells.
local function basesOf(run)
    return { run.root, run.shell and run.shell.dir() or "", "" }
end

local function below(folder, path)
    if folder == "" then
        return path
    end
    return strings.startsWith(path .. "/", folder .. "/") and path:sub(#folder + 2) or nil
end

-- The places in the package that a path may mean, the most exact first.
local function candidatesFor(run, path)
    local candidates = { below(run.root, path) }
    for _, base in ipairs(basesOf(run)) do
        local spelled = below(base, path)
        local key = spelled
        while key and key ~= ".." do
            if run.paths[key] then
                candidates[#candidates + 1] = fs.combine(run.paths[key], below(key, spelled))
            end
            key = fs.getDir(key)
        end
    end
    return candidates
end

local function cleaned(path)
    local clean = fs.combine(path, "")
    return not below("..", clean) and clean or nil
end

---The package's file or folder for a path, whether or not the disk has that path too.
---@param run PackageRun
---@param path string
---@param isCode boolean? whether only a file will do, which may have ".lua" added
---@return string? shipped with a leading slash
function pathLookup.find(run, path, isCode)
    local clean = cleaned(path)
    for _, candidate in ipairs(clean and lists.filter(candidatesFor(run, clean), cleaned) or {}) do
        local stem = moduleSearch.throughSubmodules(run.package, "/" .. fs.combine(run.root, candidate))
        for _, shipped in ipairs({ stem, isCode and stem .. ".lua" or nil }) do
            if plainFs.exists(shipped) and not (isCode and plainFs.isDir(shipped)) then
                return shipped
            end
        end
    end
    return nil
end

---The fixed paths that match a pattern of `fs.find`.
---@param run PackageRun
---@param wildcards string
---@return string[] paths as the code would spell them
function pathLookup.matching(run, wildcards)
    wildcards = fs.combine(wildcards, "")
    local pattern = "^" .. wildcards:gsub("%p", function(mark)
        return mark == "*" and "[^/]*" or mark == "?" and "[^/]" or "%" .. mark
    end) .. "$"
    local depth = #strings.findAll(wildcards, "[^/]+")
    local matches = {}

    local function visit(path)
        local shipped = pathLookup.find(run, path)
        if shipped and path:find(pattern) then
            matches[#matches + 1] = path
        elseif shipped and plainFs.isDir(shipped) and #strings.findAll(path, "[^/]+") < depth then
            for _, name in ipairs(plainFs.list(shipped)) do
                visit(fs.combine(path, name))
            end
        end
    end

    for key in pairs(run.paths) do
        for _, base in ipairs(basesOf(run)) do
            visit(fs.combine(base, key))
        end
    end
    for folder in pairs(run.package.layout.submodules or {}) do
        visit(fs.combine(run.root, folder))
    end
    return matches
end

---Notes text that came from the player, so that it is never taken for one of the package's paths.
---@param run PackageRun
---@param text any
function pathLookup.noteTyped(run, text)
    if type(text) == "string" then
        run.typed[fs.combine(text, "")] = true
        run.typed[fs.combine(run.shell and run.shell.resolve(text) or text, "")] = true
    end
end

return pathLookup
