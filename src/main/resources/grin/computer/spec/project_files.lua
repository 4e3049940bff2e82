-- Lets a spec read its data files by their paths in the project. Specs written for CC:Tweaked's runner do so, because
-- there the project is the computer's disk. Here the disk starts empty, and stays so for the code under test.

-- These globals are captured now, because a test may stub any of them.
local combine, exists, getinfo = fs.combine, fs.exists, debug.getinfo
local error, pack, pcall, type, unpack = error, table.pack, pcall, type, table.unpack

local projectFiles = {}

-- Returns the file that made a call, looking past the operating system's own functions, such as `io.open`.
local function callingFile()
    for level = 2, 20 do
        local frame = getinfo(level, "S")
        if not frame then break end
        local file = frame.source:match("^@/?(.*)")
        if file and file ~= "bios.lua" and not file:find("^rom/") then return file end
    end
    return ""
end

---Makes `fs.open` and `fs.list` look in the project when a spec, or a helper in its folder, reads what the disk lacks.
---@param project string the folder that holds the project
---@param spec string the spec file's path
function projectFiles.offer(project, spec)
    if spec:sub(1, #project + 1) ~= project .. "/" then return end
    -- This is the spec's folder at the top of the project, or the spec itself if it lies at the top.
    local specPrefix = project .. "/" .. spec:sub(#project + 2):match("^[^/]*/?")

    local function locate(path, mode)
        local isRead = mode == nil or mode == "r" or mode == "rb"
        if type(path) ~= "string" or not isRead or callingFile():sub(1, #specPrefix) ~= specPrefix then return path end
        local inProject = combine(project, path)
        return not exists(path) and exists(inProject) and inProject or path
    end

    for _, name in ipairs({ "open", "list" }) do
        local original = fs[name]
        rawset(fs, name, function(path, ...)
            local results = pack(pcall(original, locate(path, ...), ...))
            -- The error is raised again so that it names the caller's line, not this one.
            if not results[1] then error((results[2]:gsub("^[^:]*spec/project_files%.lua:%d+: ", "")), 2) end
            return unpack(results, 2, results.n)
        end)
    end
end

return projectFiles
