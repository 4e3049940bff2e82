-- Gives a program the `require` for Grin's own modules. The work is done by `pack_reader`, whose code opens the file
-- `grin/lib/boot`, so that the programs which carry a copy of this module need not carry that too.
local moduleLoader = {}

local function raiseDamaged()
    error("Grin was replaced or damaged. Reboot, and if that does not help, run its installer again.", 0)
end

---@param home string the folder that Grin runs from
---@return fun(name: string): any require gives a module, or for the name "home", that folder
---@return fun(name: string): number, string sourceOf gives a module's number and its code
function moduleLoader.new(home)
    local function read(name)
        local file = fs.open(home .. "/lib/" .. name, "rb") or raiseDamaged()
        local contents = file.readAll() or ""
        file.close()
        return contents
    end

    local readerSource, boot = read("boot"):match("^(%Z+)%z(.*)")
    local loadReader = readerSource and load(readerSource, "=pack_reader", "t", _G) or raiseDamaged()
    return loadReader().new(home, boot, read, raiseDamaged)
end

return moduleLoader
