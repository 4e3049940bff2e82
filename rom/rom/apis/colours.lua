-- The `colours` API offers everything in the `colors` API, in British spelling.
local respelt = { gray = "grey", lightGray = "lightGrey" }
for name, value in pairs(colors) do _ENV[respelt[name] or name] = value end
