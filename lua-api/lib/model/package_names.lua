-- Package names (`user/repo`) and ids (`user/repo/VERSION`). Every name and id that comes from here is safe to use as a
-- path below `grin/packages`.
local errors = require("errors")

local packageNames = {}

---The GitHub repository that holds Grin's own releases. The build fills it in, and leaves it empty if it has none.
packageNames.HOME_REPOSITORY = "@GRIN_REPOSITORY@"

local LONGEST_DERIVED_NAME = 100
local LONGEST_VERSION_FOLDER = 200

---@param text string
---@return boolean whether it can be the `user` or the `repo` of a name; dots alone cannot
function packageNames.isPart(text)
    return text:find("^%.*[%w_-][%w._-]*$") ~= nil
end

---@param text string
---@return boolean whether it is a `user/repo`
function packageNames.isName(text)
    local user, repo = text:match("^([^/]*)/(.*)")
    return user ~= nil and packageNames.isPart(user) and packageNames.isPart(repo)
end

---Raises an error unless the text is a `user/repo`.
---@param text string
function packageNames.check(text)
    if not packageNames.isName(text) then
        errors.raise(errors.INVALID_INPUT, '"%s" is not a package name. Write user/repo.', text)
    end
end

---@param name string?
---@return boolean whether Grin's own code serves this package
function packageNames.isBuiltIn(name)
    local lower = name and name:lower()
    return lower == "team-cc-corp/grin" or lower == "elvishjerricco/grin"
        or (lower ~= "" and lower == packageNames.HOME_REPOSITORY:lower())
end

---A name made of any text, such as a file's name.
---@param user string
---@param text string
---@return string
function packageNames.derive(user, text)
    local repo = text:sub(1, LONGEST_DERIVED_NAME):gsub("[^%w._-]", "_")
    if not packageNames.isPart(repo) then
        repo = "package"
    end
    return user .. "/" .. repo
end

---A name that someone gave: `user/repo`, or one word, which stands for `local/WORD`.
---@param text string
---@return string
function packageNames.parse(text)
    if not text:find("/") then
        return packageNames.derive("local", text)
    end
    packageNames.check(text)
    return text
end

---The id of a version that came from a source. It never takes the place of a file or folder that Grin keeps there.
---@param name string
---@param tag string
---@return string
function packageNames.id(name, tag)
    local folder = tag:sub(1, LONGEST_VERSION_FOLDER):gsub("[^%w._+@-]", "_"):gsub("%.sums$", "%0_")
    if folder == "" or folder:find("^%.") or folder == "releases.json" or folder == "dev" then
        folder = "_" .. folder
    end
    return name .. "/" .. folder
end

return packageNames
