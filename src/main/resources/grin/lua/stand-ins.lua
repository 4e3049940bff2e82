-- Minimal replacements for the ComputerCraft globals and the task module that Grin's built-in libraries use. With them,
-- json and argparse work in a host whose Lua is not a computer. Nothing here yields.
local task, settings = {}, {}

-- With no event loop, long work has nothing to yield to.
function task.pause() end

function task.run(work, ...)
    return work(...)
end

function settings.get() end

-- Encodes one code point as UTF-8, like utf8.char.
local function char(code)
    local tail, limit = "", 0x80
    while code >= limit do
        tail = string.char(0x80 + code % 0x40) .. tail
        code, limit = math.floor(code / 0x40), math.min(limit / 2, 0x20)
    end
    return string.char(tail == "" and code or 0x100 - limit * 2 + code) .. tail
end

return { task = task, globals = { settings = settings, utf8 = { char = char } } }
