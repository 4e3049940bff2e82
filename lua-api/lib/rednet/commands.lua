-- The commands of `grin-get` that share over rednet. They read the disk themselves, so they work on both engines.
local disk = require("util.disk")
local errors = require("errors")
local messages = require("rednet.messages")
local resources = require("rednet.resources")
local screen = require("layer.screen")
local scripts = require("rednet.scripts")
local server = require("rednet.server")
local task = require("task")

---@type table<string, Command>
local commands = {}

local FLOPPY_SCRIPT = "get-grin"

local function nameIn(operands, mostOperands, example)
    if #operands == 0 or #operands > mostOperands then
        errors.raise(errors.INVALID_INPUT, "Give the server's name, as in: grin-get %s", example)
    end
    return messages.serverName(operands[1])
end

function commands.serve(_, operands, options)
    local name = nameIn(operands, 1, "serve base")
    messages.openModems()
    -- A server runs for days, and others can make it speak. So it says each thing once.
    local wasSaid = {}
    local function report(text, isWarning)
        if not wasSaid[text] then
            wasSaid[text] = true
            screen.line(text, isWarning and colours.orange or nil)
        end
    end
    local function serve()
        local offered = resources.new(options.private, report)
        offered.refresh()
        report("Serving as rednet:" .. name .. ". Hold Ctrl+T to stop.")
        if not messages.key() then
            report("With no grin.rednet_key, anyone in range can take these packages, or pose as this server.", true)
        end
        server.run(name, offered, function(text)
            report(text, true)
        end)
    end
    task.run(serve)
end

function commands.floppy(shell, operands)
    local name = nameIn(operands, 2, "floppy base")
    local drive = peripheral.find("drive", function(_, candidate)
        return candidate.hasData()
    end)
    local folder = operands[2] and shell.resolve(operands[2]) or drive and drive.getMountPath()
    if not (folder and fs.isDir(folder)) then
        errors.raise(errors.NOT_FOUND, "Put a floppy in a drive, or give a folder that exists after the name.")
    end
    local path = fs.combine(folder, FLOPPY_SCRIPT)
    local script = scripts.floppy(name)
    if fs.exists(path) and not (disk.read(path) or ""):find("^%-%- Run this to fetch Grin") then
        errors.raise(errors.CONFLICT, "/%s is in the way. Rename it.", path)
    elseif not fs.exists(path) and disk.freeSpace(folder) < #script then
        errors.raise(errors.NO_SPACE, "The script needs %d bytes, and /%s has no room for them.", #script, folder)
    end
    disk.write(path, script)
    screen.line(("Wrote /%s. Run it on a computer in range while this one runs: grin-get serve %s"):format(path, name))
end

return commands
