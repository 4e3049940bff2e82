-- Provides the fixtures that the ROM's specs share: scratch files, and a hidden screen with scripted input.
local kit = {}

function kit.write(path, text)
    local file = assert(fs.open(path, "wb"))
    file.write(text)
    file.close()
end

function kit.read(path)
    local file = assert(fs.open(path, "rb"))
    local text = file.readAll()
    file.close()
    return text
end

-- Empties the folder /scratch, and fills it with these files.
function kit.scratch(files)
    fs.delete("scratch")
    fs.makeDir("scratch")
    for path, text in pairs(files or {}) do kit.write("scratch/" .. path, text) end
end

function kit.linesOf(screen)
    local lines = {}
    for y = 1, select(2, screen.getSize()) do lines[y] = screen.getLine(y):gsub(" +$", "") end
    while lines[#lines] == "" do lines[#lines] = nil end
    return lines
end

local function eventsFor(input)
    local events = {}
    for _, item in ipairs(input or {}) do
        if type(item) == "string" then
            for character in item:gmatch(".") do
                events[#events + 1] = character == "\n" and { "key", keys.enter } or { "char", character }
            end
        else
            events[#events + 1] = type(item) == "number" and { "key", item } or item
        end
    end
    return events
end

-- Runs a function or a shell line on a hidden screen. Of the input, strings are typed, numbers are keys and tables
-- are events.
function kit.run(body, input, width, height)
    local screen = window.create(term.current(), 1, 1, width or 51, height or 19, false)
    local thread = coroutine.create(type(body) == "string" and function() return shell.run(body) end or body)
    local previous = term.redirect(screen)
    local ok, result = coroutine.resume(thread)
    for _, event in ipairs(eventsFor(input)) do
        if coroutine.status(thread) == "dead" then break end
        ok, result = coroutine.resume(thread, table.unpack(event))
    end
    term.redirect(previous)
    if not ok then error(result, 0) end
    local lines = kit.linesOf(screen)
    return {
        screen = screen, lines = lines, text = table.concat(lines, "\n"),
        result = result, finished = coroutine.status(thread) == "dead",
    }
end

return kit
