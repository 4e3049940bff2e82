-- Implements Lua's `io` library on top of `fs` and the terminal. Each file object keeps an `fs.open`-style handle in
-- its `_handle` field.
local expect = debug.getregistry().romImport("main/cc/expect").expect

-- This file defines its own `type`, `read` and `write`.
local globals, typeOf = _G, type

local File = {}
local fileMeta = {
    __name = "FILE*",
    __index = File,
    __tostring = function(file)
        return file._closed and "file (closed)" or "file (" .. tostring(file._handle):match("%S+$") .. ")"
    end,
}

local function wrap(handle)
    return setmetatable({ _handle = handle }, fileMeta)
end

local function checkFile(value, level)
    if getmetatable(value) ~= fileMeta then
        error("bad argument #1 (FILE expected, got " .. typeOf(value) .. ")", level + 1)
    end
    return value
end

local function handleOf(file)
    if checkFile(file, 3)._closed then error("attempt to use a closed file", 3) end
    return file._handle
end

function File:close()
    local handle = handleOf(self)
    if not handle.close then return nil, "attempt to close standard stream" end
    self._closed = true
    handle.close()
    return true
end

function File:flush()
    local handle = handleOf(self)
    if handle.flush then handle.flush() end
    return true
end

---@param ... string|number
---@return string? ...
function File:read(...)
    local handle = handleOf(self)
    if not handle.read and not handle.readLine then return nil, "Not opened for reading" end
    local results = select("#", ...) > 0 and table.pack(...) or { "l", n = 1 }
    for i = 1, results.n do
        local format, value = results[i], nil
        if typeOf(format) == "number" then
            if handle.read then value = handle.read(format) end
        elseif typeOf(format) ~= "string" then
            error("bad argument #" .. i .. " (string expected, got " .. typeOf(format) .. ")", 2)
        else
            local letter = format:match("^%*?(.?)")
            if letter == "l" or letter == "L" then
                if handle.readLine then value = handle.readLine(letter == "L") end
            elseif letter == "a" then
                if handle.readAll then value = handle.readAll() or "" end
            elseif letter ~= "n" then -- As in the game, "n" is accepted and reads nothing.
                error("bad argument #" .. i .. " (invalid format)", 2)
            end
        end
        results[i] = value
        if value == nil then return table.unpack(results, 1, i) end
    end
    return table.unpack(results, 1, results.n)
end

local function iterate(file, closeAtEnd, ...)
    local formats = table.pack(...)
    return function()
        if file._closed then error("file is already closed", 2) end
        local values = table.pack(file:read(table.unpack(formats, 1, formats.n)))
        if values[1] == nil and closeAtEnd then file:close() end
        return table.unpack(values, 1, values.n)
    end
end

---@param ... string|number
---@return (fun(): string?)? iterator
---@return string? problem
function File:lines(...)
    local handle = handleOf(self)
    if not handle.read and not handle.readLine then return nil, "file is not readable" end
    return iterate(self, false, ...)
end

---@param whence string?
---@param offset integer?
---@return integer? position, string? problem
function File:seek(whence, offset)
    local handle = handleOf(self)
    if not handle.seek then return nil, "file is not seekable" end
    return handle.seek(whence, offset)
end

function File:setvbuf()
    handleOf(self)
end

---@param ... string|number
---@return table? file, string? problem
function File:write(...)
    local handle = handleOf(self)
    if not handle.write then return nil, "file is not writable" end
    for i = 1, select("#", ...) do handle.write(tostring(expect(i, (select(i, ...)), "string", "number"))) end
    return self
end

stdin = wrap { readLine = function(keepEnd) return globals.read() .. (keepEnd and "\n" or "") end }
stdout = wrap { write = function(text) globals.write(text) end }
stderr = wrap {
    write = function(text)
        local previous = term.isColour() and term.getTextColour()
        if previous then term.setTextColour(colors.red) end
        globals.write(text)
        if previous then term.setTextColour(previous) end
    end,
}

local currentInput, currentOutput = stdin, stdout

---@param path string
---@param mode? string
---@return table? file
---@return string? problem
function open(path, mode)
    expect(1, path, "string")
    expect(2, mode, "string", "nil")
    local handle, problem = fs.open(path, mode or "r")
    if not handle then return nil, problem end
    return (wrap(handle))
end

local function fileFor(target, mode)
    if typeOf(target) ~= "string" then return checkFile(target, 3) end
    local file, problem = open(target, mode)
    return file or error(problem, 3)
end

---@param file? table|string becomes the current input
---@return table current
function input(file)
    if file ~= nil then currentInput = fileFor(file, "r") end
    return currentInput
end

---@param file? table|string becomes the current output
---@return table current
function output(file)
    if file ~= nil then currentOutput = fileFor(file, "w") end
    return currentOutput
end

---@param path? string the current input, if left out
---@return (fun(): string?)? iterator
---@return string? problem
function lines(path, ...)
    expect(1, path, "string", "nil")
    if path then return iterate(fileFor(path, "r"), true, ...) end
    return currentInput:lines(...)
end

---@param file? table the current output, if left out
---@return true? closed, string? problem
function close(file)
    return checkFile(file == nil and currentOutput or file, 2):close()
end

---@return true
function flush()
    return currentOutput:flush()
end

---@param ... string|integer formats
---@return string? ...
function read(...)
    return currentInput:read(...)
end

---@param ... string|number
---@return table? file, string? problem
function write(...)
    return currentOutput:write(...)
end

---@param value any
---@return "file"|"closed file"|nil
function type(value)
    if getmetatable(value) ~= fileMeta then return nil end
    return value._closed and "closed file" or "file"
end
