-- A stand-in for another mod's block, which the specs attach.
local energy = 0
return {
    type = { "reactor", "energy_storage" },
    item = "mod:reactor",
    methods = {
        add = function(amount) energy = energy + amount return energy, "FE" end,
        keep = function(settings) settings.kept = true return settings end,
        battery = function() return { stored = function() return energy end } end,
        alarm = function() os.queueEvent("reactor_alarm", { level = 3 }) end,
        explode = function() error("Meltdown", 0) end,
        reach = function() return fs, io, http, require, os.getenv, dofile end,
    },
}
