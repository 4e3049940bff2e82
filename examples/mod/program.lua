-- A player's program. It installs a library from GitHub, and uses it.
assert(grin.install("rxi/lume"))
for _, installed in ipairs(assert(grin.list())) do
    print(installed.name .. " is installed")
end

local lume = require("lume")
print(lume.format("Hello from {1}!", { "lume" }))
