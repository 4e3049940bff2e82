-- Tests the ROM's programs, by running them on a hidden screen.

local kit = require("kit")

local function output(line, input)
    return kit.run(line, input).text
end

before_each(function()
    kit.scratch { ["a.txt"] = "A", ["b.txt"] = "B", ["sub/a.txt"] = "other", [".hidden"] = "" }
    shell.setDir("scratch")
end)

after_each(function() shell.setDir("") end)

describe("the file programs", function()
    it("list folders first, without hidden names", function()
        expect(kit.run("ls").lines):same { "sub", "a.txt b.txt" }
    end)

    it("copy every match into a folder, but never over a file", function()
        expect(output("cp *.txt sub")):eq("Destination exists")
        expect(kit.read("scratch/sub/a.txt")):eq("other")
        expect(kit.read("scratch/sub/b.txt")):eq("B")
    end)

    it("do not move several files onto one name", function()
        expect(output("mv *.txt one")):eq("Cannot overwrite file multiple times")
        expect(fs.exists("scratch/one")):eq(false)
    end)

    it("make, move, rename and delete", function()
        for _, line in ipairs { "mkdir new/deep", "mv a.txt new", "rename new old", "rm sub b.*" } do
            expect(output(line)):eq("")
        end
        expect(fs.list("scratch")):same { ".hidden", "old" }
        expect(fs.list("scratch/old")):same { "a.txt", "deep" }
    end)

    it("leave the ROM and the whole disk alone", function()
        expect(output("rm /")):contains("Cannot delete mount /")
        expect(output("mv /rom here")):eq("Cannot move mount /rom")
        expect(output("cp a.txt /rom")):eq("Destination is read-only")
        expect(fs.exists("scratch/a.txt")):eq(true)
    end)

    it("give their usage under the name that was typed", function()
        expect(output("cp")):eq("Usage: cp <source> <destination>")
    end)
end)

describe("the programs about the computer", function()
    it("set, show and clear its label", function()
        expect(output('label set "My box"')):eq('Computer label set to "My box"')
        expect(output("id")):contains('labelled "My box"')
        output("label clear")
        expect(output("label get")):eq("No Computer label")
    end)

    it("set a redstone output", function()
        output("rs set back 7")
        expect(redstone.getAnalogOutput("back")):eq(7)
        output("rs set back false")
        expect(redstone.getOutput("back")):eq(false)
    end)

    it("say what is not attached", function()
        expect(output("peripherals")):eq("Attached Peripherals:\nNone")
        expect(output("gps locate")):eq("No wireless modem attached")
        expect(output("monitor top ls")):eq("No monitor named top")
    end)
end)

describe("set", function()
    after_each(function() fs.delete(".settings") end)

    it("changes a setting, saves it, and resets it", function()
        expect(output("set list.show_hidden true")):eq('"list.show_hidden" set to true')
        expect(textutils.unserialize(kit.read(".settings"))["list.show_hidden"]):eq(true)
        expect(output("ls")):contains(".hidden")
        output("set list.show_hidden nil")
        expect(settings.get("list.show_hidden")):eq(false)
    end)

    it("refuses a value of the wrong type", function()
        expect(output("set list.show_hidden yes")):eq('"yes" is not a valid boolean.')
    end)
end)

describe("help", function()
    local function showing(name, text)
        kit.write("scratch/" .. name, text)
        stub(help, "lookup", function() return "scratch/" .. name end)
    end

    it("prints a short page, without the marks of its code spans", function()
        showing("page.md", "# Tool\r\nRun `tool go` now.\n")
        expect(kit.run("help tool").lines):same { "# Tool", "Run tool go now." }
    end)

    it("scrolls a long page, no further than its end, until Q", function()
        showing("page.txt", "1\n2\n3\n4\n5")
        expect(kit.run("help tool", { keys.down }, 10, 3).lines):same { "2", "3", "Help: tool" }
        expect(kit.run("help tool", { keys["end"], keys.down }, 10, 3).lines):same { "4", "5", "Help: tool" }
        expect(kit.run("help tool", { "q" }, 10, 3).finished):eq(true)
    end)
end)

describe("lua", function()
    it("shows values, keeps globals, and carries on after an error", function()
        local run = kit.run("lua", { "x = { 1 }\n", "error('oops')\n", "x, #x\n", "exit()\n" })
        expect(run.text):contains("lua[2]:1: oops"):contains("lua> x, #x\n{ 1 }\n1")
        expect(run.finished):eq(true)
    end)

    it("requires from the current folder", function()
        kit.write("scratch/answer.lua", "return 42")
        expect(output("lua", { "require('answer')\n" })):contains("\n42\n")
    end)
end)

describe("edit", function()
    local CTRL = keys.leftCtrl

    it("writes a new Lua file, with indentation and a suggestion", function()
        local run = kit.run("edit new", { "do\n", keys.tab, "textutils.urlE", keys.tab, ")\n", keys.backspace, "end",
            CTRL, "s", CTRL, keys.right, "\n" })
        expect(kit.read("scratch/new.lua")):eq("do\n    textutils.urlEncode()\nend\n")
        expect(run.finished):eq(true)
    end)

    it("joins and splits lines", function()
        kit.write("scratch/a.txt", "1\r\n2\n3\n")
        kit.run("edit a.txt", { keys.down, keys.backspace, keys.right, keys.delete, keys.home, "\n", CTRL, "s" })
        expect(kit.read("scratch/a.txt")):eq("\n123\n")
    end)

    it("colours Lua", function()
        kit.write("scratch/a.txt", [[if 'a\'' --x]])
        expect(select(2, kit.run("edit a.txt", nil, 12).screen.getLine(1))):eq("440eeeee0ddd")
    end)

    it("scrolls to keep the cursor in sight, and types where it is clicked", function()
        kit.write("scratch/a.txt", "1\n2\n3\n4\n")
        local run = kit.run("edit a.txt", { keys.pageDown, keys.down, { "mouse_click", 1, 9, 1 }, "!" }, 10, 3)
        expect(run.lines):same { "3!", "4", "Press Ln 3" }
    end)

    it("changes nothing when it is left without saving", function()
        kit.run("edit a.txt", { "1", CTRL, "e" })
        expect(kit.read("scratch/a.txt")):eq("A")
    end)

    it("does not change a read-only file", function()
        expect(output("edit /rom/motd.txt", { "@@" })):contains("File is read only"):matches("^[^@]*$")
    end)

    it("keeps the old text when the new does not fit on the disk", function()
        local open = fs.open
        stub(fs, "open", function(path, mode)
            local file = open(path, mode)
            local write = file.write
            file.write = write and function(text) return #text > 1 and error("Out of space", 0) or write(text) end
            return file
        end)
        expect(output("edit a.txt", { "1", CTRL, "s" })):contains("Not saved: Out of space")
        expect(kit.read("scratch/a.txt")):eq("A")
    end)
end)

describe("the downloaders", function()
    local function serve(body, kind)
        local requests = {}
        local function answer(url, form)
            requests[#requests + 1] = { url = url, form = form }
            if not body then return nil, "Not Found" end
            return {
                readAll = function() return body end, close = function() end,
                getResponseHeaders = function() return { ["Content-Type"] = kind or "text/plain" } end,
            }
        end
        stub(_G, "http", { checkURL = function() return true end, get = answer, post = answer })
        return requests
    end

    it("save exact bytes under the last part of the address", function()
        serve("\0\255\r\n")
        expect(output("wget http://host.test/x/data.bin/?v=1#top")):contains("Downloaded as data.bin")
        expect(kit.read("scratch/data.bin")):eq("\0\255\r\n")
    end)

    it("never overwrite", function()
        local requests = serve("new")
        expect(output("wget http://host.test/a.txt")):eq("File already exists")
        expect(output("pastebin get abc a.txt")):eq("File already exists")
        expect(requests):same {}
    end)

    it("say why a download failed, and leave no file", function()
        serve(nil)
        expect(output("wget http://host.test/gone")):contains("Failed.\nNot Found")
        expect(fs.exists("scratch/gone")):eq(false)
    end)

    it("run a paste with its arguments, by code or by address", function()
        local requests = serve("print(...)")
        expect(output("pastebin run https://pastebin.com/raw/Ab1 hello")):contains("Success.\nhello")
        expect(requests[1].url):matches("^https://pastebin%.com/raw/Ab1%?cb=%x+$")
    end)

    it("do not take the spam filter's page for a paste", function()
        serve("<html>", "text/html")
        expect(output("pastebin get abc paste")):contains("captcha")
        expect(fs.exists("scratch/paste")):eq(false)
    end)

    it("upload with the user's own key, and ask for one if refused", function()
        serve("Bad API request, invalid api_dev_key")
        expect(output("pastebin put a.txt")):contains("Failed."):contains("pastebin.dev_key")
        stub(settings, "get", function(name) return name == "pastebin.dev_key" and "secret" end)
        local requests = serve("https://pastebin.com/Xy9")
        expect(output("pastebin put a.txt")):contains("pastebin get Xy9")
        expect(requests[1].form):contains("api_dev_key=secret"):contains("api_paste_code=A")
    end)
end)
