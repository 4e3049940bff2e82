-- Shows on a monitor how far each turtle that runs `bore` has got. A touch on "Clear" forgets them.
local monitor = peripheral.find("monitor") or error("Attach a monitor", 0)
local reports = {}

local function put(x, y, text, foreground, background)
    monitor.setCursorPos(x, y)
    monitor.blit(text, foreground:rep(#text), background:rep(#text))
end

local function draw()
    local width, height = monitor.getSize()
    monitor.clear()
    put(1, 1, " Tunnels" .. (" "):rep(width), "0", "b")
    put(1, 2, ("\131"):rep(width), "b", "f")
    local y = 3
    for id, report in pairs(reports) do
        put(2, y, ("Turtle %d: %d/%d"):format(id, report.done, report.length), "0", "f")
        local fuel = "fuel " .. tostring(report.fuel)
        put(width - #fuel, y, fuel, "8", "f")
        put(2, y + 1, ("\143"):rep(width - 2), "7", "f")
        local filled = math.floor((width - 2) * report.done / report.length)
        put(2, y + 1, ("\143"):rep(filled), report.done == report.length and "5" or "1", "f")
        y = y + 2
    end
    if not next(reports) then put(2, y, "No turtle has reported.", "8", "f") end
    put(width - 6, height, " Clear ", "0", "e")
end

peripheral.find("modem", rednet.open)
monitor.setPaletteColour(colours.blue, 0x2f6f8f)
print("Listening for turtles.")
while true do
    draw()
    local event, source, first, second = os.pullEvent()
    local width, height = monitor.getSize()
    if event == "rednet_message" and second == "bore" then
        reports[source] = first
        if first.done == first.length then print(("Turtle %d has dug its %d blocks."):format(source, first.length)) end
    elseif event == "monitor_touch" and first >= width - 6 and second == height then
        reports = {}
    end
end
