-- The functions of the `zip` library of Team-CC-Corp/Grin. An input is a string, a function that returns pieces, or a
-- handle. An output is a function that takes each byte, or an `io` file.
local gzip = require("format.gzip")
local inflate = require("format.inflate")
local tables = require("util.tables")
local task = require("task")
local zip = require("format.zip")

local zipLibrary = {}

local function drain(input)
    if type(input) == "string" then
        return input
    end
    local pieces = {}
    -- Only the files of `io` have `lines`, and only they are called with a colon.
    for piece in type(input) == "function" and input or input.lines and input:lines(4096) or input.read do
        pieces[#pieces + 1] = type(piece) == "number" and string.char(piece) or piece
    end
    return table.concat(pieces)
end

local function pour(data, output)
    if type(output) ~= "function" then
        output:write(data)
        return
    end
    for index = 1, #data do
        output(data:byte(index))
    end
end

---@param byte integer
---@param sum integer
---@return integer
function zipLibrary.adler32(byte, sum)
    local low = (sum % 65536 + byte) % 65521
    return (math.floor(sum / 65536) + low) % 65521 * 65536 + low
end

---@param job {input: string|function|table, output: function|table, disable_crc: boolean?}
function zipLibrary.inflate(job)
    pour(task.run(inflate.raw, drain(job.input), 1), job.output)
end

---@param job {input: string|function|table, output: function|table, disable_crc: boolean?}
function zipLibrary.gunzip(job)
    pour(task.run(gzip.read, drain(job.input), job.disable_crc), job.output)
end

---@param job {input: string|function|table, output: function|table, disable_crc: boolean?}
function zipLibrary.inflate_zlib(job)
    local packed, sum = drain(job.input), 1
    local data, trailer = task.run(inflate.raw, packed, 3)
    pour(data, function(byte)
        sum = zipLibrary.adler32(byte, sum)
    end)
    assert(job.disable_crc or sum == string.unpack(">I4", packed, trailer), "The checksum does not match")
    pour(data, job.output)
end

local function reader(data, binary)
    local handle, at = { close = function() end }, 1
    local function take(count)
        at = at + count
        return data:sub(at - count, at - 1)
    end
    function handle.read()
        return at <= #data and (binary and take(1):byte() or take(1)) or nil
    end
    function handle.readLine()
        return at <= #data and take(#data:match("[^\n]*\n?", at)):gsub("\r?\n", "") or nil
    end
    function handle.readAll()
        return take(#data)
    end
    return handle
end

---A zip as a read-only file system with `exists`, `isDir`, `list` and `open`.
---@param input string|function|table
---@return table
function zipLibrary.open(input)
    local files, folders, archive = {}, { [""] = {} }, {}
    for _, entry in ipairs(task.run(zip.entries, drain(input))) do
        local path = fs.combine(entry.path, "")
        if entry.path:find("[/\\]$") then
            folders[path] = folders[path] or {}
        else
            files[path] = entry
        end
        for start, name in path:gmatch("()([^/]+)") do
            local parent = path:sub(1, math.max(start - 2, 0))
            folders[parent] = folders[parent] or {}
            folders[parent][name] = name ~= ".." or nil
        end
    end

    function archive.isDir(path)
        return folders[fs.combine(path, "")] ~= nil
    end
    function archive.exists(path)
        return archive.isDir(path) or files[fs.combine(path, "")] ~= nil
    end
    function archive.list(path)
        return tables.keys(folders[fs.combine(path, "")] or error("Not a directory", 2))
    end
    function archive.open(path, mode)
        assert(mode == "r" or mode == "rb", "Unsupported mode")
        local entry = files[fs.combine(path, "")]
        return entry and reader(task.run(entry.read), mode == "rb")
    end
    return archive
end

return zipLibrary
