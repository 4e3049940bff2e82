-- Shows a help page: printed if it fits the screen, and otherwise in a viewer that scrolls.
local import = debug.getregistry().romImport
local page = import("system/help_page")

local topic = ... or "intro"
if topic == "index" then
    print("Help topics available:")
    textutils.pagedTabulate(help.topics())
    return
end

local file = help.lookup(topic)
local source = file and import("system/paths").read(file)
if not source then return printError("No help available") end

local markdown = file:sub(-3) == ".md"
local width, height = term.getSize()
local rows = page.layOut(source, markdown, width)
if #rows >= height then return page.browse(source, markdown, "Help: " .. topic) end
for _, row in ipairs(rows) do
    if markdown then term.blit(table.unpack(row)) else write(row[1]) end
    print()
end
