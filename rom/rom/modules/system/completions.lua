-- Defines how the shell completes the arguments of each ROM program. The keys are paths under /rom/programs.
local c = debug.getregistry().romImport("main/cc/shell/completion")
local build = c.build

local function oneOf(...)
    return { c.choice, { ... } }
end

local function monitorArgument(shell, text, previous)
    if #previous == 1 then
        local suffixes = c.peripheral(shell, text, previous, true)
        suffixes[#suffixes + 1] = c.choice(shell, text, previous, { "scale " })[1]
        return suffixes
    end
    if previous[2] ~= "scale" then return c.programWithArgs(shell, text, previous, 3) end
    return #previous == 2 and c.peripheral(shell, text, previous, true) or nil
end

local function fileToUpload(shell, text, previous)
    return previous[2] == "put" and c.file(shell, text) or nil
end

local commandLine = build { c.programWithArgs, 2, many = true }
local sourceAndDestination = build({ c.dirOrFile, true }, c.dirOrFile)

return {
    ["advanced/bg"] = commandLine,
    ["advanced/fg"] = commandLine,
    alias = build(nil, c.program),
    cd = build(c.dir),
    clear = build(oneOf("screen", "palette", "all")),
    copy = sourceAndDestination,
    delete = build { c.dirOrFile, many = true },
    drive = build(c.dir),
    edit = build(c.file),
    eject = build(c.peripheral),
    gps = build(oneOf("host", "host ", "locate")),
    help = build(c.help),
    ["http/pastebin"] = build(oneOf("put ", "get ", "run "), fileToUpload),
    ["http/wget"] = build(oneOf("run ")),
    id = build(c.peripheral),
    label = build(oneOf("get", "get ", "set ", "clear", "clear "), c.peripheral),
    list = build(c.dir),
    mkdir = build { c.dir, many = true },
    monitor = build { monitorArgument, many = true },
    move = sourceAndDestination,
    redstone = build(oneOf("probe", "set ", "pulse "), c.side),
    rename = sourceAndDestination,
    set = build { c.setting, true },
    shell = commandLine,
    ["turtle/equip"] = build(nil, oneOf("left", "right")),
    ["turtle/go"] = build { c.choice, { "forward", "back", "up", "down", "left", "right" }, true, many = true },
    ["turtle/turn"] = build { c.choice, { "left", "right" }, true, many = true },
    ["turtle/unequip"] = build(oneOf("left", "right")),
    type = build(c.dirOrFile),
}
