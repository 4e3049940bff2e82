-- The `disk` API operates disk drives by their peripheral name. Each function passes its call on to the drive, if there
-- is one.
local expect = debug.getregistry().romImport("main/cc/expect").expect

local function forward(method, ...)
    local withoutDrive = table.pack(...)
    return function(name, ...)
        expect(1, name, "string")
        if peripheral.getType(name) == "drive" then return peripheral.call(name, method, ...) end
        return table.unpack(withoutDrive, 1, withoutDrive.n)
    end
end

isPresent = forward("isDiskPresent", false)
hasData = forward("hasData", false)
hasAudio = forward("hasAudio", false)
getLabel = forward("getDiskLabel", nil)
getID = forward("getDiskID", nil)
getMountPath = forward("getMountPath", nil)
getAudioTitle = forward("getAudioTitle", nil)
setLabel = forward("setDiskLabel")
playAudio = forward("playAudio")
eject = forward("ejectDisk")

local stopDrive = forward("stopAudio")

---@param name? string every drive, if left out
function stopAudio(name)
    if name then return stopDrive(name) end
    for _, each in ipairs(peripheral.getNames()) do stopDrive(each) end
end
