-- The `fs` API as it was before any package with fixed paths ran. Such a package may put functions of its own in `fs`
-- that call its stand-ins, so a stand-in that asked the global `fs` would call itself without end.
local tables = require("util.tables")

local plainFs = tables.copy(fs)

---@param path string
---@return boolean
function plainFs.isFile(path)
    return plainFs.exists(path) and not plainFs.isDir(path)
end

return plainFs
