---@meta
-- Tells the Lua language server about the arguments that only Grin's own layer gives to the `grin` table. The public
-- functions are in `src/main/resources/grin/author/types/grin.lua`. This file is never run.

---@param shell table
---@param packages ListedPackage[] what is installed, which spares the engine from reading it again
function grin.refreshPath(shell, packages) end

---@param packages ListedPackage[]
function grin.refreshHelpPath(packages) end
