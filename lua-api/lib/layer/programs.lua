-- Runs a package's startup, service or hook as the shell would run a program, but side by side with others.
local programs = {}

local makeRequire

---The shell's `multishell`, which is not a global.
---@type table?
programs.multishell = nil

---Gives an environment a fresh `require` and `package`, as the shell would.
---@param environment table
---@param folder string where relative search patterns start
---@param holder table? takes the two fields instead, for an environment that inherits from it
---@return table environment
function programs.addRequire(environment, folder, holder)
    holder = holder or environment
    makeRequire = makeRequire or dofile("rom/modules/main/cc/require.lua").make
    holder.require, holder.package = makeRequire(environment, folder)
    return environment
end

---Runs a file as a program, printing its error if it fails. It gets its own view of the shell, whose record of what
---is running assumes one program at a time.
---@param shell table
---@param path string with no leading slash
---@return boolean succeeded
function programs.run(shell, path, ...)
    local function getRunningProgram()
        return path
    end
    local view = setmetatable({ getRunningProgram = getRunningProgram }, { __index = shell, __newindex = shell })
    local environment = { shell = view, multishell = programs.multishell, arg = { [0] = path, ... } }
    return os.run(programs.addRequire(environment, fs.getDir(path)), path, ...)
end

return programs
