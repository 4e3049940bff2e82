-- Packages that a `wget` or `pastebin` line makes.
local kit = require("/spec/kit")
local github = kit.github

local PUT = "local function put(path, text) local f = assert(fs.open(path, 'w')) f.write(text) f.close() end "

-- Everything on the disk that is not in Grin's folder.
local function outside()
    local files = kit.files()
    for path in pairs(files) do
        if path:find("^grin/") or path == "grin" then
            files[path] = nil
        end
    end
    return files
end

local function serve(code)
    return github.serve("/app/install.lua", PUT .. code)
end

local function runInstaller(code, options)
    return grin.runInstaller("wget run " .. serve(code), options)
end

local function names()
    return (kit.installed():gsub("/%x+%f[ %z]", ""))
end

local function expectRemovalToRestore(before)
    assert(grin.remove("wget/app"))
    expect(outside()):same(before)
    expect(fs.exists("grin/saved") or fs.exists("grin/packages/wget")):eq(false)
end

local function typeLine(text)
    os.queueEvent("paste", text)
    os.queueEvent("key", keys.enter, false)
end

-- Leaves a lock that names an installer, as one that was copied from another computer.
local function copyLockOf(code)
    assert(runInstaller(code))
    local records = { ["grin.json"] = kit.read("grin/grin.json"), ["grin.lock"] = kit.read("grin/grin.lock") }
    kit.wipe()
    kit.writeAll("grin", records)
end

describe("an installer", function()
    before_each(kit.reset)

    it("is recorded by every route, and removed without trace", function()
        kit.writeAll("", { ["startup.lua"] = "mine", ["old/a"] = "a", ["old/b"] = "b", log = "1", ["keep/k"] = "k" })
        local before = outside()
        assert(runInstaller(([[
            put("startup.lua", "theirs")
            local file = io.open("lib/deep/x.lua", "w") file:write("x") file:close()
            file = fs.open("log", "a") file.write("2") file.close()
            shell.run("wget", %q, "got.lua")
            parallel.waitForAll(function() sleep(0) put("keep/p", "p") end, function() fs.makeDir("empty/one") end)
            fs.move("old", "new") fs.delete("new/b") fs.delete("keep/k")
            put("temp/t", "t") fs.copy("temp", "copy") fs.move("temp/t", "moved") fs.delete("temp")
        ]]):format(github.serve("/got.lua", "got"))))
        expect(outside()):same({
            ["startup.lua"] = "theirs", ["lib/deep/x.lua"] = "x", log = "12", ["got.lua"] = "got", ["keep/p"] = "p",
            ["empty/one"] = true, ["new/a"] = "a", ["copy/t"] = "t", moved = "t",
        })
        expect(names()):eq("wget/app")
        expect(grin.verify()):same({})
        expectRemovalToRestore(before)
    end)

    it("gets its own flags, the keyboard and the working folder, now and when it runs again", function()
        local url = serve("put(shell.resolve('out'), table.concat({ ... }, '|') .. read() .. arg[0])")
        fs.makeDir("apps")
        shell.setDir("apps")
        typeLine("A")
        local output, ok = kit.run("grin-get wget --name me/app run " .. url .. ' --name "a b" @50%')
        assert(ok, output)
        expect(kit.read("apps/out")):eq("--name|a b|@50%Awget")
        shell.setDir("")
        typeLine("B")
        assert(grin.upgrade("me/app"))
        expect(outside()):same({ ["apps/out"] = "--name|a b|@50%Bwget" })
    end)

    it("is verified, repaired, upgraded and undone, and the player's edits are saved", function()
        assert(runInstaller("put('a', '1') put('b', '1')"))
        kit.write("a", "edited")
        expect(grin.verify({ repair = true })[1].path):eq("a")
        expect(outside()):same({ a = "1", b = "1" })
        expect(kit.read("grin/saved/" .. kit.installed() .. "/a")):eq("edited")

        serve("put('a', '2')")
        assert(grin.upgrade())
        expect(outside()):same({ a = "2" })
        assert(grin.undo())
        expect(outside()):same({ a = "1", b = "1" })
        assert(grin.undo())
        expect(grin.verify()):same({})
        assert(grin.remove("app"))
        assert(grin.undo())
        expect(outside()):same({ a = "2" })
    end)

    it("may be a paste, or one file to save", function()
        github.paste("Ab12", PUT .. "put('pasted', ...)")
        assert(grin.runInstaller("pastebin run https://pastebin.com/raw/Ab12 word"))
        github.paste("Cd34", "saved")
        assert(grin.runInstaller("pastebin get Cd34 bin/p"))
        assert(grin.runInstaller("wget " .. github.serve("/one/tool.lua", "one")))
        assert(grin.runInstaller("wget " .. github.serve("/two/tool.lua", "two") .. " two"))
        expect(outside()):same({ pasted = "word", ["bin/p"] = "saved", ["tool.lua"] = "one", two = "two" })
        expect(names()):eq("pastebin/Ab12 pastebin/Cd34 wget/tool-2 wget/tool")
    end)

    it("saves an archive as it is, and does not run one", function()
        local zip = kit.archive("zip", { ["a.lua"] = "a" })
        local address = github.serve("/pack.zip", zip)
        kit.refused(grin.runInstaller, "wget run " .. address):contains("Install it with")
        assert(grin.runInstaller("wget " .. address))
        expect(outside()):same({ ["pack.zip"] = zip })
    end)

    it("that deletes everything takes neither Grin nor the saved copies", function()
        kit.writeAll("", { ["notes/n"] = "n", ["startup/mine.lua"] = "" })
        local before = outside()
        assert(runInstaller([[
            for _, name in ipairs(fs.list("/")) do if not fs.isReadOnly(name) then fs.delete(name) end end
            fs.delete("grin") fs.delete("/GRIN/../grin/packages") fs.move("grin", "away")
            fs.delete("startup/00-grin.lua")
            assert(not fs.open("grin/grin.lock", "w") and not pcall(fs.delete, "/") and not fs.exists("startup"))
            put("os.lua", "os")
        ]]))
        expect(outside()):same({ ["os.lua"] = "os" })
        expect(fs.list("startup")):same({ "00-grin.lua" })
        expectRemovalToRestore(before)
        expect(fs.list("startup")):same({ "00-grin.lua", "mine.lua" })
        fs.delete("startup/mine.lua")
    end)

    it("may make a file called startup, and the player is told how to start Grin", function()
        local address = serve("if not fs.exists('startup') then put('startup', 's') end")
        local output = kit.run("grin-get wget run " .. address)
        expect(output):contains("/grin/bin/grin-startup.lua")
        expect(kit.read("startup")):eq("s")
        expectRemovalToRestore({})
        expect(fs.list("startup")):same({ "00-grin.lua" })

        assert(runInstaller("put('startup', 's') fs.delete('startup')"))
        expect(fs.list("startup")):same({ "00-grin.lua" })
        assert(runInstaller("put('startup', 's') fs.delete('startup') put('startup/s.lua', 's')"))
        expect(fs.list("startup")):same({ "00-grin.lua", "s.lua" })
        expectRemovalToRestore({})
        expect(fs.list("startup")):same({ "00-grin.lua" })
    end)

    it("gets the game's errors, at its own line", function()
        kit.write("mine", "m")
        local problem = select(2, runInstaller("pcall(fs.open, 'mine', 'wrong')\nfs.move('none', 'x')"))
        expect(problem):contains('install.lua"]:2: ')
        expect(outside()):same({ mine = "m" })
    end)

    it("that fails or is stopped leaves the old state, or a package to remove", function()
        expect(select(2, runInstaller("error('no thanks')"))):contains("no thanks")
        expect(names()):eq("")
        kit.write("mine", "m")
        expect(select(2, runInstaller("put('mine', 'x') os.queueEvent('terminate') sleep(9)"))):contains("Terminated")
        expect(grin.verify()):same({})
        expectRemovalToRestore({ mine = "m" })
    end)

    it("is stopped before it changes a file that there is no room to save", function()
        local large = ("x"):rep(fs.getFreeSpace("") * 0.6)
        kit.write("large", large)
        local script = "pcall(fs.open, 'large', 'a') pcall(fs.delete, 'large') sleep(0) put('late', '')"
        expect(select(2, runInstaller(script)))
            :contains("/large cannot be saved")
        expect(outside()):same({ large = large })
    end)

    it("that fills the disk can be removed", function()
        kit.write("mine", "m")
        local script = "put('mine', 'x') for n = 1, 2000 do put('f/' .. n, ('x'):rep(n < 7 and 99999 or 5000)) end"
        expect(runInstaller(script))
            :eq(nil)
        expectRemovalToRestore({ mine = "m" })
    end)

    it("that gives up, writes nothing or misses a download does not pass for a success", function()
        expect(select(2, runInstaller("error()"))):contains("gave up")
        kit.refused(grin.undo):contains("no change to undo")
        expect(select(2, runInstaller("os.queueEvent('terminate') pcall(sleep, 9)"))):contains("gave up")
        expect(kit.run("grin-get wget run " .. serve(""))):contains("wrote no files")
        local address = serve(("put('a', '') http.get(%q) error()"):format(github.serve("/there", "x") .. "-not"))
        local output, ok = kit.run("grin-get wget run " .. address)
        assert(ok, output)
        expect(output):contains("may be incomplete")
        expect(kit.run("grin-get info app")):contains("Pinned:")
    end)

    it("runs in an upgrade even if an earlier one fails or reboots", function()
        assert(runInstaller("put('a', '1')"))
        assert(grin.runInstaller("wget run " .. github.serve("/zoo/install.lua", PUT .. "put('z', '1')")))
        serve("error('broken')")
        expect(select(2, grin.upgrade())):contains("broken")
        expect(outside()):same({ z = "1" })

        serve("put('a', '2') os.reboot()")
        local atReboot
        stub(os, "reboot", function()
            atReboot = outside()
        end)
        assert(grin.upgrade())
        expect(atReboot):same({ a = "2", z = "1" })
    end)

    it("shares the game's settings with the player and with other installers", function()
        assert(runInstaller("put('.settings', '1')", { name = "me/first" }))
        assert(runInstaller("put('.settings', '2')", { name = "me/second" }))
        expect(grin.verify()):same({})
        assert(grin.remove("me/first"))
        expect(kit.read(".settings")):eq("2")
        fs.delete(".settings")
    end)

    it("that only saved a file leaves the player's edits alone until the file changes", function()
        local line = "wget " .. github.serve("/tool.lua", "one")
        assert(grin.runInstaller(line))
        kit.write("tool.lua", "edited")
        expect(assert(grin.upgrade()).added):same({})
        expect(outside()):same({ ["tool.lua"] = "edited" })
        expect(grin.info("tool").installed[1].size):eq(1000)
        fs.delete("tool.lua")
        assert(grin.runInstaller(line))
        github.serve("/tool.lua", "two")
        assert(grin.upgrade())
        expect(outside()):same({ ["tool.lua"] = "two" })
    end)

    it("is removed whole if the computer stopped while its record was written anew", function()
        assert(runInstaller("put('a/b', '1')"))
        local record = fs.find("grin/packages/wget/app/.placed-*/record")[1]
        fs.move(record, record .. ".new")
        expectRemovalToRestore({})
    end)

    it("cannot take another package's file", function()
        assert(runInstaller("put('shared', '1')", { name = "me/first" }))
        expect(select(2, runInstaller("put('shared', '2')", { name = "me/second" }))):contains("belongs to me/first")
        expect(outside()):same({ shared = "1" })
    end)

    it("may use Grin, and what runs beside it is not recorded", function()
        kit.library("u/lib", "1")
        parallel.waitForAll(function()
            assert(runInstaller("assert(grin.install('u/lib')) os.queueEvent('go') os.pullEvent('done') put('a', '')"))
        end, function()
            os.pullEvent("go")
            kit.write("beside", "b")
            os.queueEvent("done")
        end)
        expectRemovalToRestore({ beside = "b" })
        expect(kit.installed()):eq("u/lib/1")
    end)

    it("is not run if it is a web page, has the wrong hash, or scripts are off", function()
        local page = github.serve("/page", "<!DOCTYPE html><html>Are you human?</html>")
        kit.refused(grin.runInstaller, "wget run " .. page):contains("HTML")
        github.paste("Ef56", "a = 1")
        github.fail("/raw/Ef56", "html")
        kit.refused(grin.runInstaller, "pastebin run Ef56"):contains("captcha")
        kit.refused(runInstaller, "put('a', '')", { sha256 = ("1"):rep(64) }):contains(("1"):rep(64))
        kit.refused(runInstaller, "put('a', '')", { noScripts = true }):contains("--no-scripts")
        for _, line in ipairs({ "wget run", "wget run ftp://x/y", "pastebin put x", "pastebin get Ab12", "rm x" }) do
            kit.refused(grin.runInstaller, line):contains("Write one of")
        end
        expect(assert(runInstaller("put('a', '')", { dryRun = true })).hooks[1]):contains("wget run http")
        expect(names()):eq("")
    end)

    it("that a lock names runs only after a yes", function()
        copyLockOf("put('a', '1')")
        kit.refused(grin.sync):contains("wget/app would run: wget run http")
        typeLine("n")
        expect(kit.run("grin-get sync")):contains("--yes")
        expect(assert(grin.sync(nil, { noScripts = true })).warnings[1]):contains("has not run")
        expect(grin.verify()[1].problem):eq("missing")
        kit.refused(grin.upgrade):contains("--yes")
        expect(outside()):same({})
        typeLine("y")
        kit.run("grin-get upgrade")
        expect(outside()):same({ a = "1" })
        expect(assert(grin.upgrade(nil, { noScripts = true })).warnings[1]):contains("left as it is")
        expect(outside()):same({ a = "1" })
    end)

    it("that a lock names is refused once its script has changed", function()
        copyLockOf("put('a', '1')")
        serve("put('a', '2')")
        kit.refused(grin.sync, nil, { frozen = true, yes = true }):contains("SHA-256")
    end)

    it("needs a new yes when a project's lock brings another script", function()
        local spec = "installer:wget run " .. serve("put('a', '1')")
        local manifest = textutils.serialiseJSON({ dependencies = { ["me/app"] = spec } })
        kit.writeAll("", { ["old/grin.json"] = manifest, ["new/grin.json"] = manifest })
        assert(grin.sync("old", { yes = true }))
        serve("put('a', '2')")
        assert(grin.remove("me/app"))
        assert(grin.sync("new", { yes = true }))
        serve("put('a', '1')")
        kit.write("new/grin.lock", kit.read("old/grin.lock"))
        kit.refused(grin.sync, "new"):contains("--yes")
        expect(kit.read("a")):eq("2")
    end)

    it("that a dependency names needs a yes too", function()
        kit.library("u/app", "1", "installer:wget run " .. serve("put('a', '1')"))
        kit.refused(grin.install, "u/app"):contains("--yes")
        kit.install("u/app", { yes = true })
        expect(outside()):same({ a = "1" })
        assert(grin.remove("u/app"))
        expect(outside()):same({})
    end)
end)
