-- Shows the shell's prompt and reads a command. Files that are dropped on the computer meanwhile are saved, and the
-- typed text is kept.
local import = debug.getregistry().romImport

local prompt = {}

local function show(shell)
    term.setBackgroundColour(colors.black)
    term.setTextColour(term.isColour() and colors.yellow or colors.white)
    write(shell.dir() .. "> ")
    term.setTextColour(colors.white)
end

local function receiveFiles(shell, transfer)
    term.setCursorBlink(false)
    print()
    import("system/transfer").save(shell, transfer)
    show(shell)
    term.setCursorBlink(true)
end

---@param shell table
---@param history string[]
---@return string line
function prompt.read(shell, history)
    show(shell)
    local reader = coroutine.create(read)
    local complete = settings.get("shell.autocomplete") and shell.complete or nil
    local ok, result = coroutine.resume(reader, nil, history, complete)
    while coroutine.status(reader) ~= "dead" do
        local event = table.pack(os.pullEvent())
        if event[1] == "file_transfer" then
            receiveFiles(shell, event[2])
            event = table.pack("term_resize") -- Makes `read` draw its text again.
        end
        if result == nil or result == event[1] then
            ok, result = coroutine.resume(reader, table.unpack(event, 1, event.n))
        end
    end
    if not ok then error(result, 0) end
    return result
end

---Adds a line to a history, unless it is blank or repeats the last one.
---@param history string[]
---@param line string
function prompt.remember(history, line)
    if line:find("%S") and history[#history] ~= line then history[#history + 1] = line end
end

return prompt
