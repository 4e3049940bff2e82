local greeting = {}

---@param name string
---@return string
function greeting.to(name)
    return ("Hello, %s!"):format(name)
end

return greeting
