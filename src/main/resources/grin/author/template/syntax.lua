-- A first test: every Lua file compiles. `grin test` shows the working folder at /project.
local function check(path)
    if fs.isDir(path) then
        for _, name in ipairs(fs.list(path)) do
            check(path .. "/" .. name)
        end
    elseif path:find("%.lua$") then
        it(path .. " compiles", function()
            assert(loadfile(path))
        end)
    end
end

check("/project")
