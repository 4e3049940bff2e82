-- Reads and draws "Nitrogen Fingers Text" images. An image is lines of text, in which \30 or \31 followed by a
-- hexadecimal digit changes a colour.
local import = debug.getregistry().romImport
local expect = import("main/cc/expect").expect

local nft = {}

---@alias NftRow { text: string, foreground: string, background: string }

local function parseRow(line)
    local row = { text = "", foreground = "", background = "" }
    local foreground, background = "0", "f"
    for text, switch, digit in line:gmatch("([^\30\31]*)([\30\31]?)(.?)") do
        row.text = row.text .. text
        row.foreground = row.foreground .. foreground:rep(#text)
        row.background = row.background .. background:rep(#text)
        if switch == "\30" then background = digit elseif switch == "\31" then foreground = digit end
    end
    return row
end

---@param text string
---@return NftRow[] image
function nft.parse(text)
    local image = {}
    for line, newline in expect(1, text, "string"):gmatch("([^\n]*)(\n?)") do
        if line ~= "" or newline ~= "" then image[#image + 1] = parseRow(line) end
    end
    return image
end

---@param path string
---@return NftRow[]? image, string? problem
function nft.load(path)
    local text, problem = import("system/paths").read(expect(1, path, "string"))
    if not text then return nil, problem end
    return nft.parse(text)
end

---@param image NftRow[]
---@param x integer
---@param y integer
---@param target? table the current terminal, by default
function nft.draw(image, x, y, target)
    expect(1, image, "table")
    expect(2, x, "number")
    expect(3, y, "number")
    target = expect(4, target, "table", "nil") or term
    for i, row in ipairs(image) do
        target.setCursorPos(x, y + i - 1)
        target.blit(row.text, row.foreground, row.background)
    end
end

return nft
