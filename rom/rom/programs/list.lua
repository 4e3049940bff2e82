-- Lists a folder: its folders first, then its files.
local folder = shell.resolve(... or "")
if not fs.isDir(folder) then return printError("Not a directory") end

local folders, files, hidden = {}, {}, settings.get("list.show_hidden")
for _, name in ipairs(fs.list(folder)) do
    if hidden or name:sub(1, 1) ~= "." then
        table.insert(fs.isDir(fs.combine(folder, name)) and folders or files, name)
    end
end

textutils.pagedTabulate(term.isColour() and colors.green or colors.lightGray, folders, colors.white, files)
