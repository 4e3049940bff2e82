-- Recognises the markers that Git leaves in a file after a merge conflict. Such a file is not JSON, but it is not
-- damaged either: it holds both sides' versions, and setting it aside would lose them.
local errors = require("errors")
local json = require("format.json")

local mergeConflicts = {}

---@param text string a file that could not be read
---@param path string
---@return string? problem of the kind CONFLICT; nil if the file has no markers, or nothing else to lose
function mergeConflicts.find(text, path)
    if not text:find('"') then
        return nil
    end
    local number = 0
    for line in json.text(text):gmatch("([^\n]*)\n?") do
        number = number + 1
        if line:find("^<<<<<<<") or line:find("^=======") or line:find("^>>>>>>>") then
            return errors.new(errors.CONFLICT,
                "%s, line %d: it has a merge conflict. Keep the lines that you want, and delete Git's markers.",
                path, number)
        end
    end
end

return mergeConflicts
