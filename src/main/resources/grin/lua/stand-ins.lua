-- What Grin's built-in libraries take from a computer, for a host whose Lua has none of it.
local task, settings = {}, {}

-- With no event loop, long work has nothing to yield to.
function task.pause() end

function task.run(work, ...)
    return work(...)
end

function settings.get() end

local function char(code)
    local tail, room = "", 0x80
    while code >= room do
        tail = string.char(0x80 + code % 0x40) .. tail
        code, room = math.floor(code / 0x40), math.min(room / 2, 0x20)
    end
    return string.char(tail == "" and code or 0x100 - room * 2 + code) .. tail
end

return { task = task, globals = { settings = settings, utf8 = { char = char } } }
