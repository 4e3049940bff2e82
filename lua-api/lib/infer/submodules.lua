-- Reads a repository's Git submodules. A source archive holds only an empty folder for one, so its files have to come
-- from its own repository.
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local packageNames = require("model.package_names")
local pathLocator = require("infer.path_locator")
local safePaths = require("format.safe_paths")
local strings = require("util.strings")
local tables = require("util.tables")

local submodules = {}

---@class Submodule
---@field folder string
---@field repository string? nil if its address is not on GitHub

local LONGEST_LINE = 999
-- Each submodule costs a search of all the code, so only this many are looked at.
local MOST_SUBMODULES = 200

-- An address may be relative to the parent's, as `../other` and `../../user/other` are.
local function repositoryAt(url, parent)
    local bare = url:gsub("/+$", ""):gsub("%.git$", "")
    local name = bare:find("^%.%./") and safePaths.clean(parent .. "/" .. bare)
        or bare:match("github%.com[:/]+([^/]+/[^/]+)$")
    return name and packageNames.isName(name) and name or nil
end

---@param code PackageCode
---@param parent string the package's name
---@return Submodule[] submodules that `.gitmodules` names and that have no files in the package, by folder
function submodules.missingFrom(code, parent)
    local byFolder = {}
    for section in (code.files[".gitmodules"] and code.source(".gitmodules") or ""):gmatch("[^[]+") do
        local settings = {}
        for line in section:gmatch("[^\n]+") do
            local key, value = line:match("^%s*(%l+)%s*=(.*)")
            if key and #line <= LONGEST_LINE then
                settings[key] = strings.trim(value):match('^"?(.-)"?$')
            end
        end
        local folder = safePaths.clean(settings["path"] or "")
        if not (folder .. "/"):find("^%.%./") and not code.folders[folder] then
            byFolder[folder] = { folder = folder, repository = repositoryAt(settings["url"] or "", parent) }
        end
    end
    local all = tables.values(byFolder)
    return { table.unpack(all, 1, math.min(#all, MOST_SUBMODULES)) }
end

---Many submodules are a documentation theme or an editor's type definitions, which no code names.
---@param submodule Submodule
---@param code PackageCode
---@param isLikely boolean whether it counts even if no code names it
---@return boolean whether the package could need it
function submodules.isUsed(submodule, code, isLikely)
    local name = fileNames.name(submodule.folder)
    local function namesIt(literal)
        return fileNames.passesThrough(pathLocator.spelledPath(literal), name)
    end
    return lists.any(code.paths, function(path)
        return code.isCode(path) and not code.isInstaller(path) and code.source(path):find(name, 1, true)
            and (lists.any(code.literals(path), namesIt) or code.source(path):find(name .. "/?", 1, true))
    end) or (isLikely and not fileNames.isInClutterFolder(submodule.folder .. "/")
        and not fileNames.hasWord(submodule.folder, nameRules.sideAssets, code.repo))
end

return submodules
