local library = {}

---@param name string?
---@return string
function library.greeting(name)
    return "Hello, " .. (name or "world") .. "!"
end

return library
