-- Reads and sets redstone signals.
local commands = debug.getregistry().romImport("system/commands")

local actions = {}
local booleans = { ["true"] = true, ["false"] = false }

function actions.probe()
    local active = {}
    for _, side in ipairs(redstone.getSides()) do
        if redstone.getInput(side) then active[#active + 1] = side end
        local bundled = redstone.getBundledInput(side)
        if bundled ~= 0 then active[#active + 1] = side .. " (bundled: " .. bundled .. ")" end
    end
    print("Redstone inputs: ")
    print(#active > 0 and table.concat(active, ", ") or "None.")
end

local function setBundled(side, name, value)
    local colour = colors[name] or colours[name]
    if type(colour) ~= "number" then return printError("No such color") end
    if booleans[value] == nil then return print("Value must be boolean") end
    local change = booleans[value] and colors.combine or colors.subtract
    redstone.setBundledOutput(side, change(redstone.getBundledOutput(side), colour))
end

function actions.set(side, value, bundledValue)
    if bundledValue then return setBundled(side, value, bundledValue) end
    if booleans[value] ~= nil then return redstone.setOutput(side, booleans[value]) end
    local strength = tonumber(value)
    if not strength or strength < 0 or strength > 15 then return print("Value must be boolean or 0-15") end
    redstone.setAnalogOutput(side, strength)
end

function actions.pulse(side, count, period)
    for _ = 1, tonumber(count) or 1 do
        for _, on in ipairs { true, false } do
            redstone.setOutput(side, on)
            sleep((tonumber(period) or 0.5) / 2)
        end
    end
end

local action = actions[...]
if not action then
    return commands.usage(arg[0], "probe", "set <side> <value>", "set <side> <color> <value>",
        "pulse <side> <count> <period>")
end
action(select(2, ...))
