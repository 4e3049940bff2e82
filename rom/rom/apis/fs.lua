-- Completes the `fs` API. It adds `complete`, `find` and `isDriveRoot` to the file system functions that the host
-- provides.
local import = debug.getregistry().romImport
local expect, field = import("main/cc/expect").expect, import("main/cc/expect").field

for name, native in pairs(fs) do _ENV[name] = native end

---Lists the completions of a partly typed path.
---@param path string
---@param location string the folder that a relative path starts from
---@param files? boolean|{ include_files?: boolean, include_dirs?: boolean, include_hidden?: boolean }
---@param folders? boolean whether a folder's name is also offered without its slash
---@return string[] suffixes
function complete(path, location, files, folders)
    expect(1, path, "string")
    expect(2, location, "string")
    local hidden
    if type(files) == "table" then
        hidden = field(files, "include_hidden", "boolean", "nil")
        folders = field(files, "include_dirs", "boolean", "nil")
        files = field(files, "include_files", "boolean", "nil")
    else
        expect(3, files, "boolean", "nil")
        expect(4, folders, "boolean", "nil")
    end
    return import("system/paths").complete(path, location, files ~= false, folders ~= false, hidden ~= false)
end

---@param pattern string a path in which `*` and `?` match within one name
---@return string[] paths
function find(pattern)
    expect(1, pattern, "string")
    pattern = fs.combine(pattern)
    if pattern == ".." or pattern:sub(1, 3) == "../" then error("/" .. pattern .. ": Invalid Path", 2) end
    return import("system/paths").find(pattern)
end

---@param path string
---@return boolean
function isDriveRoot(path)
    expect(1, path, "string")
    local parent = fs.getDir(path)
    return parent == ".." or fs.getDrive(path) ~= fs.getDrive(parent)
end
