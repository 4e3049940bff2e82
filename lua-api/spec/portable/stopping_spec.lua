-- A computer stops whenever its chunk unloads. These specs stop a change at each of its file operations in turn.
local kit = require("/spec/kit")

-- Makes the nth operation that writes fail, and with `forGood` all after it, as on a computer that has stopped.
local function failAt(nth, forGood, work)
    local real = { open = fs.open, move = fs.move, delete = fs.delete, makeDir = fs.makeDir }
    local function step()
        nth = nth - 1
        if nth == 0 or nth < 0 and forGood then
            error("Stopped", 0)
        end
    end
    for name, operation in pairs(real) do
        rawset(fs, name, function(path, second)
            if name ~= "open" or second == "wb" then
                step()
            end
            local file, problem = operation(path, second)
            if file and second == "wb" then
                local write = file.write
                function file.write(contents)
                    write(contents:sub(1, 9))
                    step()
                    write(contents:sub(10))
                end
            end
            return file, problem
        end)
    end
    pcall(kit.screen, 80, 5, work)
    for name, operation in pairs(real) do
        rawset(fs, name, operation)
    end
    return nth <= 0
end

-- Runs the boot file as a computer that has just started would: without Grin.
local function bootFile()
    local environment = setmetatable({ grin = false, shell = { run = function() end } }, { __index = _G })
    assert(loadfile("startup/00-grin.lua", nil, environment))()
end

local function restore(files)
    kit.wipe()
    kit.writeAll("", files)
end

local function expectOldOrNew(change)
    local old = kit.files()
    assert(change())
    local new, outcomes = kit.files(), {}
    for _, forGood in ipairs({ true, false }) do
        local nth = 0
        repeat
            nth = nth + 1
            restore(old)
            local stopped = failAt(nth, forGood, change)
            -- Either the next boot or the next command has to put it right.
            local recover = nth % 2 == 0 and bootFile or grin.list
            recover()
            local now = kit.files()
            local isOld = now["grin/grin.lock"] == old["grin/grin.lock"]
            expect(now):same(isOld and old or new)
            outcomes[isOld] = true
        until not stopped
    end
    expect(outcomes):same({ [true] = true, [false] = true })
end

local function package(version, more)
    return { ["grin.json"] = ('{"name": "u/app", "version": "%s", %s}'):format(version, more), ["a.cfg"] = version }
end

describe("a change that stops at any point leaves the old set or the new", function()
    before_each(function()
        kit.reset()
        kit.writeAll("src/lib", { ["lib/lib.lua"] = "return 1" })
        kit.writeAll("src/one", package("1", '"keep": "*.cfg", "dependencies": ["../lib"]'))
        kit.install("/src/one")
        kit.writeAll("grin/packages/u/app/1", { ["a.cfg"] = "mine", notes = "mine too" })
    end)

    it("in an upgrade that carries and saves the user's files", function()
        kit.writeAll("src/two", package("2", '"keep": "*.cfg"'))
        expectOldOrNew(function()
            return grin.install("/src/two")
        end)
    end)

    it("on a host so old that a move is a copy", function()
        stub(_G, "_HOST", "ComputerCraft 1.100.0 (Minecraft 1.16.5)")
        kit.writeAll("src/two", package("2", '"keep": "*.cfg"'))
        expectOldOrNew(function()
            return grin.install("/src/two")
        end)
    end)

    it("in an upgrade with a hook", function()
        kit.writeAll("src/two", package("2", '"scripts": {"prepare": "hook.lua"}'))
        kit.write("src/two/hook.lua", "fs.copy(select(2, ...) .. '/a.cfg', select(2, ...) .. '/made')")
        expectOldOrNew(function()
            return grin.install("/src/two")
        end)
    end)
end)

describe("a change to placed files that stops at any point leaves the old set or the new", function()
    before_each(function()
        kit.reset()
        kit.writeAll("", { a = "mine", ["b/x"] = "mine too" })
        kit.writeAll("src/one", { ["grin.json"] = package("1", '"keep": []')["grin.json"], ["a/f"] = "1", b = "1" })
        kit.install("/src/one", { at = "/" })
        kit.write("a/f", "edited")
    end)

    it("in an upgrade with a hook, where files and folders change places", function()
        kit.writeAll("src/two", package("2", '"scripts": {"prepare": "a"}'))
        kit.write("src/two/a", "return")
        expectOldOrNew(function()
            return grin.install("/src/two", { at = "/" })
        end)
    end)

    it("in a removal", function()
        expectOldOrNew(function()
            return grin.remove("u/app")
        end)
    end)
end)
