-- The `term` API passes each drawing call on to the current terminal object, which `term.redirect` changes.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local screen = term.native and term.native() or term
local target = screen

-- These functions give the same answer for every terminal, so they are not redirected.
nativePaletteColour, nativePaletteColor = term.nativePaletteColour, term.nativePaletteColor
screen.nativePaletteColour, screen.nativePaletteColor = nil, nil

for name in pairs(screen) do
    _ENV[name] = function(...) return target[name](...) end
end

---@param terminal table any function that it lacks is added, as one that fails
---@return table previous
function redirect(terminal)
    expect(1, terminal, "table")
    if terminal == term or terminal == _G.term then
        error("term is not a recommended redirect target, try term.current() instead", 2)
    end
    for name in pairs(screen) do
        if type(terminal[name]) ~= "function" then
            terminal[name] = function() error("Redirect object is missing method " .. name .. ".", 2) end
        end
    end
    local previous = target
    target = terminal
    return previous
end

---@return table terminal
function current()
    return target
end

---@return table terminal the computer's own screen
function native()
    return screen
end
