-- The `base64` library of Team-CC-Corp/Grin.

---@param text string
---@return number[] bytes
function decode(text)
    local data = grin._load("task").run(grin._load("format.base64").decode, text) or error("Not base64", 2)
    local bytes = {}
    for index = 1, #data do
        bytes[index] = data:byte(index)
    end
    return bytes
end
