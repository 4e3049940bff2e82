-- The head of every one-file program. The build appends the modules that the program requires, then the program.
-- luacheck: ignore 211 241 221
local modules, loaded = {}, {}

local function require(name)
    loaded[name] = loaded[name] or modules[name]()
    return loaded[name]
end
