local kit = require("kit")

local function click(x, y) return { "mouse_click", 1, x, y } end

describe("multishell", function()
    before_each(function()
        kit.scratch {
            ["watch.lua"] = "while true do print(os.pullEvent(...)) end",
            ["args.lua"] = "print(select('#', ...), ...)",
            ["ask.lua"] = "local m = multishell print(m.getCurrent(), m.getFocus(), m.getTitle(2), term.getSize())",
        }
    end)

    it("is absent from a run of one program", function()
        expect(multishell):eq(nil)
        expect(kit.run("bg").text):eq("Requires multishell")
    end)

    it("shows titles only while there are two tabs, and ends with the last", function()
        expect(kit.run("multishell", { "fg\n" }).lines[1]):eq(" shell  shell")
        expect(kit.run("multishell", { "fg\nexit\n" }).lines[1]):eq(os.version())
        expect(kit.run("multishell", { "fg\nexit\nexit\n" }).finished):eq(true)
    end)

    it("gives other events to a hidden tab, but not the keyboard", function()
        local run = kit.run("multishell", { "bg scratch/watch\nx", { "news", 7 }, click(9, 1), click(4, 5) })
        expect(run.lines):same { " shell  watch", "news\t7", "mouse_click\t1\t4\t4" }
    end)

    it("tells a program its tab and its smaller window", function()
        expect(kit.run("multishell", { "bg scratch/ask\n", click(9, 1) }).lines[2]):eq("2\t1\task\t51\t18")
    end)

    it("keeps the output of a tab that was never used until a key is pressed", function()
        expect(kit.run("multishell", { 'fg scratch/args a\n' }).text):contains("1\ta\nPress any key to continue")
        expect(kit.run("multishell", { "fg scratch/args\n", keys.space, { "tab_closing" } }).lines[1]):eq(os.version())
    end)

    it("terminates only the tab in view", function()
        local run = kit.run("multishell", { "bg scratch/watch\nfg scratch/watch\n", { "terminate" } })
        expect(run.lines[1]):eq(" shell  watch")
    end)

    it("scrolls titles that do not fit", function()
        expect(kit.run("multishell", { "bg\nbg\nbg\n" }, 20).lines[1]):eq(" shell  shell  shel>")
        expect(kit.run("multishell", { "bg\nbg\nbg\n", click(20, 1) }, 20).lines[1]):eq("< shell  shell  she>")
        expect(kit.run("multishell", { "bg\nbg\nfg lua\n" }, 20).lines[1]):eq("< shell  shell  lua")
    end)

    it("opens no tab for a program that is missing", function()
        local run = kit.run("multishell", { "fg absent\n" })
        expect(run.lines):same { os.version(), "> fg absent", "No such program", ">" }
    end)
end)
