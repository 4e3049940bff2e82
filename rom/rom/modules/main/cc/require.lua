-- Creates the `require` function and the `package` table for one program. Each program gets its own table of loaded
-- modules.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local modules = {}

local DEFAULT_PATH = "?;?.lua;?/init.lua;/rom/modules/main/?;/rom/modules/main/?.lua;/rom/modules/main/?/init.lua"

local function escapeReplacement(text)
    return (text:gsub("%%", "%%%%"))
end

local function searcherIn(folder)
    return function(name, path, separator, replacement)
        expect(1, name, "string")
        expect(2, path, "string")
        separator = expect(3, separator, "string", "nil") or "."
        replacement = expect(4, replacement, "string", "nil") or "/"
        if separator ~= "" then name = name:gsub(separator:gsub("%p", "%%%0"), escapeReplacement(replacement)) end

        local misses = {}
        for template in path:gmatch("[^;]+") do
            local file = template:gsub("%?", escapeReplacement(name))
            if file:sub(1, 1) ~= "/" then file = fs.combine(folder, file) end
            if fs.exists(file) and not fs.isDir(file) then return file end
            misses[#misses + 1] = "no file '" .. file .. "'"
        end
        return nil, table.concat(misses, "\n  ")
    end
end

local function makePackage(env, folder)
    local package = { path = DEFAULT_PATH, config = "/\n;\n?\n!\n-", preload = {}, searchpath = searcherIn(folder) }
    ---@type table<string, any>
    package.loaded = {
        _G = _G, bit32 = bit32, coroutine = coroutine, debug = debug, math = math, package = package, string = string,
        table = table, utf8 = utf8,
    }
    for name, module in pairs(debug.getregistry()._LOADED or {}) do
        if type(name) == "string" then package.loaded[name] = module end
    end

    local function fromPreload(name)
        if package.preload[name] then return package.preload[name] end
        return nil, "no field package.preload['" .. name .. "']"
    end

    local function fromFile(name)
        local file, misses = package.searchpath(name, package.path)
        if not file then return nil, misses end
        local chunk, problem = loadfile(file, nil, env)
        return chunk, chunk and file or problem
    end

    package.loaders = { fromPreload, fromFile }
    return package
end

---@param env table the environment that modules run in
---@param folder string where the relative entries of `package.path` start
---@return fun(name: string): any require
---@return table package
function modules.make(env, folder)
    expect(1, env, "table")
    expect(2, folder, "string")
    local package, unfinished = makePackage(env, folder), {}

    local function require(name)
        expect(1, name, "string")
        local loaded = package.loaded[name]
        if loaded == unfinished then error("loop or previous error loading module '" .. name .. "'", 0) end
        if loaded then return loaded end

        local report = "module '" .. name .. "' not found:"
        for _, loader in ipairs(package.loaders) do
            local found = table.pack(loader(name))
            if found[1] then
                package.loaded[name] = unfinished
                local module = found[1](name, table.unpack(found, 2, found.n))
                if module == nil then module = package.loaded[name] == unfinished or package.loaded[name] end
                package.loaded[name] = module
                return module
            end
            if found[2] then report = report .. "\n  " .. tostring(found[2]) end
        end
        error(report, 2)
    end

    return require, package
end

return modules
