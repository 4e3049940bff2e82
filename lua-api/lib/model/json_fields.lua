-- Checks the type of a field of decoded JSON, with an error that names the field. A missing field is never an error.
local errors = require("errors")
local lists = require("util.lists")

local jsonFields = {}

---@param value any
---@return boolean whether it is a JSON list with something in it; an empty one cannot be told from an object
function jsonFields.isList(value)
    return type(value) == "table" and not jsonFields.isObject(value)
end

---@param value any
---@return boolean
function jsonFields.isObject(value)
    return type(value) == "table" and not value[1]
end

---@param value any text or a number
---@param field string
---@return string?
function jsonFields.text(value, field)
    if value == nil then
        return nil
    elseif type(value) ~= "string" and type(value) ~= "number" then
        errors.raise(errors.INVALID_INPUT, '"%s" must be text, in double quotes.', field)
    end
    return tostring(value)
end

---@param value any
---@param field string
---@return true? isSet nil if it is false or missing
function jsonFields.flag(value, field)
    if value ~= nil and type(value) ~= "boolean" then
        errors.raise(errors.INVALID_INPUT, '"%s" must be true or false.', field)
    end
    return value or nil
end

---@param value any one text or a list of them
---@param field string
---@return string[]?
function jsonFields.texts(value, field)
    return value and lists.map(lists.wrap(value), function(item)
        return jsonFields.text(item, field)
    end)
end

---@param value any
---@param field string
---@return table object an empty one if the field is missing
function jsonFields.object(value, field)
    if value ~= nil and not jsonFields.isObject(value) then
        errors.raise(errors.INVALID_INPUT, '"%s" must be an object, in curly brackets.', field)
    end
    return value or {}
end

return jsonFields
