-- The `keys` API names the codes that `key` events carry. As in the game, they are the key codes of GLFW.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local names = {}

local function number(code, list)
    for offset, name in ipairs(list) do names[code + offset - 1] = name end
end

number(32, { "space" })
number(39, { "apostrophe" })
number(44, { "comma", "minus", "period", "slash" })
number(48, { "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine" })
number(59, { "semicolon" })
number(61, { "equals" })
for i = 0, 25 do names[65 + i] = string.char(97 + i) end
number(91, { "leftBracket", "backslash", "rightBracket" })
number(96, { "grave" })
number(257, { "enter", "tab", "backspace", "insert", "delete", "right", "left", "down", "up" })
number(266, { "pageUp", "pageDown", "home", "end" })
number(280, { "capsLock", "scrollLock", "numLock", "printScreen", "pause" })
for i = 1, 25 do names[289 + i] = "f" .. i end
for i = 0, 9 do names[320 + i] = "numPad" .. i end
number(330, { "numPadDecimal", "numPadDivide", "numPadMultiply", "numPadSubtract", "numPadAdd", "numPadEnter" })
number(336, { "numPadEqual" })
number(340, { "leftShift", "leftCtrl", "leftAlt", "leftSuper", "rightShift", "rightCtrl", "rightAlt" })
number(348, { "menu" })

for code, name in pairs(names) do _ENV[name] = code end

-- Spellings that old programs use.
_ENV["return"], _ENV.scollLock = _ENV.enter, _ENV.scrollLock

---@param code integer
---@return string? name
function getName(code)
    return names[expect(1, code, "number")]
end
