-- Lists the global tables.
local names = { "package", "shell" }
for name, value in pairs(_G) do
    if type(name) == "string" and type(value) == "table" and value ~= _G then names[#names + 1] = name end
end
table.sort(names)
textutils.pagedTabulate(names)
