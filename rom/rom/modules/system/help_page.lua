-- Lays out a help file as rows for `term.blit`, and shows them in a viewer that scrolls. It understands Markdown's
-- headings, bullets and code spans.
local wrap = debug.getregistry().romImport("main/cc/strings").wrap

local page = {}

local function styleLine(line, markdown)
    if not markdown then return line, "0", ("f"):rep(#line) end
    if line:find("^#+ ") then return line, "4", ("f"):rep(#line) end
    local text, background = "", ""
    for plain, code in (line:gsub("^( +)[*-] ", "%1\7 ") .. "``"):gmatch("(.-)`([^`]*)`") do
        text, background = text .. plain .. code, background .. ("f"):rep(#plain) .. ("7"):rep(#code)
    end
    return text, "0", background
end

---@param source string
---@param markdown boolean
---@param width integer
---@return string[][] rows
function page.layOut(source, markdown, width)
    local rows = {}
    for line in (source:gsub("\r", ""):gsub("\n*$", "", 1) .. "\n"):gmatch("(.-)\n") do
        local text, digit, background = styleLine(line, markdown)
        local position = 1
        for _, piece in ipairs(wrap(text, width)) do
            position = text:find(piece, position, true)
            rows[#rows + 1] = { piece, digit:rep(#piece), background:sub(position, position + #piece - 1) }
            position = position + #piece
        end
    end
    return rows
end

local function draw(rows, first, title)
    local width, height = term.getSize()
    term.setBackgroundColour(colors.black)
    for y = 1, height do
        term.setCursorPos(1, y)
        term.clearLine()
        if y < height and rows[first + y] then term.blit(table.unpack(rows[first + y])) end
    end
    local hint = "Press Q to exit"
    term.setTextColour(term.isColour() and colors.yellow or colors.white)
    term.write(title)
    if width > #title + #hint then
        term.setCursorPos(width - #hint + 1, height)
        term.write(hint)
    end
    term.setTextColour(colors.white)
end

local function distanceFor(key, screenful)
    return ({
        [keys.up] = -1, [keys.down] = 1, [keys.pageUp] = -screenful, [keys.pageDown] = screenful,
        [keys.space] = screenful, [keys.home] = -math.huge, [keys["end"]] = math.huge,
    })[key]
end

---Scrolls through a page until Q is typed.
---@param source string
---@param markdown boolean
---@param title string
function page.browse(source, markdown, title)
    local rows, first = page.layOut(source, markdown, (term.getSize())), 0
    local distance = 0
    while true do
        local _, height = term.getSize()
        if distance then
            first = math.max(math.min(first + distance, #rows - height + 1), 0)
            draw(rows, first, title)
        end
        local event, value = os.pullEventRaw()
        if event == "terminate" or event == "char" and value:lower() == "q" then break end
        distance = event == "key" and distanceFor(value, height - 1) or event == "mouse_scroll" and value
        if event == "term_resize" then rows, distance = page.layOut(source, markdown, (term.getSize())), 0 end
    end
    term.clear()
    term.setCursorPos(1, 1)
end

return page
