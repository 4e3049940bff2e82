-- The installer that puts Grin on a computer. It carries all of Grin's files, and makes no request.
local base64 = require("format.base64")
local bootstrap = require("bootstrap")
local task = require("task")

-- The contents of Grin's files, by path. The build makes the module.
local function carriedFiles()
    local contents = {}
    for path, text in pairs(require("runtime_files")) do
        contents[path] = base64.decode(text)
    end
    return contents
end

-- The shell looks in the working folder first, so this file, saved under its own name, would hide the real program.
local function stepAside()
    local own = shell.getRunningProgram()
    if own == shell.resolveProgram("grin-get") and not own:find("grin/bin/", 1, true) then
        local other = fs.combine(fs.getDir(own), "grin-setup.lua")
        if pcall(fs.move, own, other) then
            print("This installer is now /" .. other .. ". Delete it to free its space.")
        else
            printError("Delete /" .. own .. ", or it runs in place of grin-get.")
        end
    end
end

bootstrap.run(shell, task.run(carriedFiles))
stepAside()
