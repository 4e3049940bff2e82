-- Saves the files of a `file_transfer` event in the shell's current folder. It asks before it replaces a file.
local paths = debug.getregistry().romImport("system/paths")

local transfer = {}

local CHUNK_BYTES = 8192

local function contentsOf(file)
    local chunks = {}
    for chunk in function() return file.read(CHUNK_BYTES) end do chunks[#chunks + 1] = chunk end
    file.close()
    return table.concat(chunks)
end

local function mayReplace(name)
    write("Replace " .. name .. "? (y/n) ")
    return read():lower():sub(1, 1) == "y"
end

---@param shell table
---@param files { getFiles: fun(): table[] }
function transfer.save(shell, files)
    for _, file in ipairs(files.getFiles()) do
        local name = file.getName()
        local path = shell.resolve(name)
        if not fs.exists(path) or mayReplace(name) then
            print("Transferring " .. name)
            local saved, problem = paths.write(path, contentsOf(file))
            if not saved then printError("Cannot save " .. name .. ": " .. problem) end
        end
    end
end

return transfer
