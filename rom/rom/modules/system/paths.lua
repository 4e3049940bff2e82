-- Reads, writes, finds and completes files for the ROM's APIs and programs. It closes the files that it opens, and
-- returns a failure to open or write one as a message.
local paths = {}

---@param set table<string, true>
---@return string[] names
function paths.sorted(set)
    local names = {}
    for name in pairs(set) do names[#names + 1] = name end
    table.sort(names)
    return names
end

---@param path string
---@return string? contents, string? problem
function paths.read(path)
    local file, problem = fs.open(path, "r")
    if not file then return nil, problem end
    local contents = file.readAll()
    file.close()
    return contents or ""
end

---Writes a whole file. A full disk is reported like any other problem, and the file is always closed.
---@param path string
---@param contents string
---@return boolean? written, string? problem
function paths.write(path, contents)
    local file, problem = fs.open(path, "wb")
    if not file then return nil, problem end
    local written, reason = pcall(file.write, contents)
    file.close()
    return written, reason
end

---@param folder string need not exist
---@param hidden boolean? whether names that start with a dot count
---@return string[] names of its files, without its folders
function paths.filesIn(folder, hidden)
    local names = {}
    for _, name in ipairs(fs.isDir(folder) and fs.list(folder) or {}) do
        if (hidden or name:sub(1, 1) ~= ".") and not fs.isDir(fs.combine(folder, name)) then
            names[#names + 1] = name
        end
    end
    return names
end

local wildcards = { ["*"] = ".*", ["?"] = "." }

local function addMatches(folder, segment, matches)
    if not segment:find("[*?]") then
        local path = fs.combine(folder, segment)
        if fs.exists(path) then matches[#matches + 1] = path end
    elseif fs.isDir(folder) then
        local escaped = segment:gsub("%p", function(symbol) return wildcards[symbol] or ("%" .. symbol) end)
        local pattern = "^" .. escaped .. "$"
        for _, name in ipairs(fs.list(folder)) do
            if name:find(pattern) then matches[#matches + 1] = fs.combine(folder, name) end
        end
    end
end

---@param pattern string a clean path with wildcards
---@return string[] paths
function paths.find(pattern)
    local found = { "" }
    for segment in pattern:gmatch("[^/]+") do
        local matches = {}
        for _, folder in ipairs(found) do addMatches(folder, segment, matches) end
        found = matches
    end
    return found
end

---@param typed string
---@param location string
---@param files boolean
---@param bareFolders boolean
---@param hidden boolean
---@return string[] suffixes
function paths.complete(typed, location, files, bareFolders, hidden)
    local lead, prefix = typed:match("^(.-)([^/\\]*)$")
    local folder = fs.combine(lead:find("^[/\\]") and "" or location, lead)
    local suffixes = {}
    if not fs.isDir(folder) then return suffixes end

    local function offer(suffix)
        if suffix ~= "" then suffixes[#suffixes + 1] = suffix end
    end

    if typed == "" and bareFolders then offer(".") end
    if folder ~= "" and (typed == "" or typed == ".") then offer((bareFolders and ".." or "../"):sub(#typed + 1)) end
    for _, name in ipairs(fs.list(folder)) do
        if name:sub(1, #prefix) == prefix and (hidden or prefix ~= "" or name:sub(1, 1) ~= ".") then
            local suffix = name:sub(#prefix + 1)
            if fs.isDir(fs.combine(folder, name)) then
                offer(suffix .. "/")
                if bareFolders then offer(suffix) end
            elseif files then
                offer(suffix)
            end
        end
    end
    return suffixes
end

return paths
