-- Finds the files that `--program NAME` takes. The name may be a program's, or that of a *role*: a folder with a
-- `startup` or `main` of its own, which is one of several programs that share a repository's code.
local clutterFilter = require("infer.clutter_filter")
local entryPoints = require("infer.entry_points")
local errors = require("errors")
local fileNames = require("infer.file_names")
local lists = require("util.lists")
local nameRules = require("infer.name_rules")
local reachability = require("infer.reachability")
local strings = require("util.strings")
local tables = require("util.tables")

local programSelector = {}

local function isRole(code, folder)
    local parent = fileNames.folder(folder)
    return folder ~= "" and (parent == "" or parent == "src")
        and not nameRules.programFolders[folder] and not fileNames.isInClutterFolder(folder .. "/")
        and lists.any(code.codeIn(folder), function(path)
            return lists.contains({ "startup", "main" }, fileNames.command(path)) and not code.isModule(path)
        end)
end

---@param code PackageCode
---@param folders EntryPoints
---@param targetsOf Locator
---@return ProgramSelector
function programSelector.new(code, folders, targetsOf)
    ---@class ProgramSelector
    local selector = {}
    local allFolders = tables.keys(code.folders)
    local programs = entryPoints.programs(code, folders, targetsOf)
    local roles = lists.filter(allFolders, function(folder)
        return isRole(code, folder)
    end)

    local function roleOf(path)
        return lists.find(roles, function(role)
            return strings.startsWith(path .. "/", role .. "/")
        end)
    end

    ---@return string[] names of the roles, or where there are fewer than two, of the programs and main modules as well
    function selector.choices()
        local names = lists.map(roles, fileNames.name)
        for _, program in ipairs(#roles > 1 and {} or lists.concat(programs, entryPoints.mainFiles(code, folders))) do
            if not roleOf(program) then
                names[#names + 1] = fileNames.command(program)
            end
        end
        return lists.unique(names)
    end

    ---A role and a program of one name are both taken. Failing those, any Lua file will do, and then any folder.
    ---@param name string
    ---@return string[] paths of the files and folders that it means; it raises an error if there are none
    function selector.find(name)
        local suffix = "/" .. fileNames.withoutLua(name):lower()
        local function isCalled(path)
            return ("/" .. fileNames.withoutLua(path):lower()):sub(-#suffix) == suffix
                and (code.isCode(path) or code.folders[path])
        end
        local found = lists.filter(roles, isCalled)
        found[#found + 1] = lists.find(programs, function(path)
            return isCalled(path) and (#found == 0 or not roleOf(path))
        end)
        found[1] = found[1] or lists.find(code.paths, isCalled) or lists.find(allFolders, isCalled)
        if #found == 0 then
            local choices = selector.choices()
            errors.raise(errors.NOT_FOUND, "it has no program called %s. It has %s.", name,
                #choices == 0 and "none" or strings.summarise(choices))
        end
        return found
    end

    -- Whether a file at the top names a chosen role's folder, as a shared `startup` or `configure` does.
    local function launchesRole(file, isChosen)
        return #roles > 0 and not code.isInstaller(file) and not code.source(file):find("http.get", 1, true)
            and lists.any(targetsOf(file), function(target)
                return isChosen[roleOf(target.path)]
            end)
    end

    ---@param chosen string[] what `find` gave
    ---@return FileSet files those, the ones that they use, their help, and the licence and manifest
    function selector.filesOf(chosen)
        local isChosen = reachability.add({}, chosen)
        local starts = {}
        for _, path in ipairs(chosen) do
            lists.append(starts, lists.filter(code.within(path), function(file)
                return file == path or not fileNames.isClutterFile(file)
            end))
            lists.append(starts, lists.filter(code.within("help"), function(help)
                local topic = fileNames.name(help):gsub("%.[%w_]+$", "")
                return fileNames.areAlike(topic, fileNames.command(path))
            end))
        end
        lists.append(starts, lists.filter(code.paths, function(path)
            return not path:find("/")
                and (fileNames.isLicence(path) or path == "grin.json" or launchesRole(path, isChosen))
        end))
        return reachability.from(starts, code, targetsOf, function(from, target, file)
            local role = roleOf(file)
            local isOtherRole = role and not isChosen[role] and role ~= roleOf(from)
            -- The files at the top name every role, so only code that needs a file gets it from another.
            local isNeeded = target.literal.isNeeded and not target.literal.isPrefix and from:find("/")
            local isOtherProgram = file ~= target.path and lists.contains(programs, file)
            return clutterFilter.isMeant(target, file) and (not isOtherRole or isNeeded) and not isOtherProgram
        end)
    end

    return selector
end

return programSelector
