package grin.author;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.User;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Covers what {@code grin test} offers beyond plain specs: the {@code scene} table, coverage and watching. */
class TestLoopTest {
    @AutoClose
    private final User user = new User();

    @Test
    void theManualsExamplesWork() {
        Manual.follow("docs/reference/testing.md", user, page -> page);
    }

    @Test
    void theTurtleExamplePassesAndIsMeasuredOnEveryComputer() {
        User.files(Path.of("examples/bore")).forEach((path, text) -> {
            if (!path.endsWith("/")) {
                user.has(path, text);
            }
        });

        assertThat(user.grin("test", "--fast", "--coverage"))
                .contains("How long? 5\n")
                .containsPattern("bin/boreboard.lua +\\d+/\\d+ +100.0%")
                .endsWith("4 passed, 0 failed");
    }

    @Test
    void coverageCountsLinesAcrossSpecFilesAndCoroutines() {
        user.has(
                "grin.json", "{}",
                "lib/sign.lua", """
                        local function sign(n)
                            -- A comment is no line of code.
                            if n < 0 then
                                return -1
                            elseif n == 0 then
                                print("zero")
                                return 0
                            end
                            return 1
                        end
                        return sign
                        """,
                "lib/unused.lua", "return 1",
                "spec/helper.lua", "return 2",
                "spec/a_spec.lua", "it('a', function() coroutine.wrap(require('sign'))(-1) end)",
                "spec/b_spec.lua", "it('b', function() debug.sethook() dofile('project/lib/sign.lua')(1) end)");

        assertThat(user.grin("test", "--coverage"))
                .containsPattern("lib/sign.lua +5/7 +71.4% +6-7\nlib/unused.lua +0/1 +0.0% +1\nTotal +5/8 +62.5%");
        assertThat(User.read(user.folder.resolve("dist/lcov.info")).replace('\n', ' '))
                .isEqualTo("SF:lib/sign.lua DA:3,2 DA:4,1 DA:5,1 DA:6,0 DA:7,0 DA:9,1 DA:11,2 LF:7 LH:5 end_of_record "
                        + "SF:lib/unused.lua DA:1,0 LF:1 LH:0 end_of_record ");
    }

    @Test
    void aSpecBuildsASceneAndDrivesIt() {
        user.has("grin.json", "{}", "spec/scene_spec.lua", """
                local own = scene.computer()
                it("types on another computer", function()
                    local other = scene.add { computers = { { label = "far" } } }
                    other.waitFor(">")
                    other.type("redstone set top 9\\n")
                    scene.waitFor(function() return other.redstoneOutput("top") == 9 end)
                    expect(other.label()):eq("far")
                    other.shutdown()
                    scene.waitFor(function() return not other.isOn() end)
                end)
                it("sends keys, clicks and signals", function()
                    own.press(keys.leftCtrl, keys.s)
                    own.click(3, 4, 2)
                    expect({ os.pullEvent("key_up") }):same { "key_up", keys.s }
                    expect({ os.pullEvent("mouse_click") }):same { "mouse_click", 2, 3, 4 }
                    own.setRedstoneInput("back", true)
                    expect(rs.getAnalogInput("back")):eq(15)
                end)
                it("lets a program wait long for its input", function()
                    local line
                    scene.run(function() line = read() end, function()
                        sleep(30)
                        own.type("late\\n")
                        expect(scene.waitFor(function() return line end)):eq("late")
                    end)
                end)
                it("reads monitors, speakers and chests", function()
                    local chest = { type = "chest", inventory = { [3] = { name = "minecraft:coal", count = 2 } } }
                    scene.add { computers = { { id = 0, attach = { left = "monitor", top = "speaker", right = chest } } } }
                    peripheral.call("left", "blit", "hi", "12", "ab")
                    expect({ scene.monitor("left").line(1) }):matches { [3] = "ab" .. ("f"):rep(scene.monitor().size() - 2) }
                    expect(scene.monitor().text()):eq("hi")
                    peripheral.call("top", "playNote", "harp")
                    expect(scene.sounds("top")[1].name):contains("harp")
                    expect(scene.items("right")):same { [3] = { name = "minecraft:coal", count = 2 } }
                end)
                it("explains mistakes", function()
                    local loop = {}
                    loop.blocks = loop
                    expect.error(scene.add, loop):contains("holds itself")
                    expect.error(scene.add, { blocks = { { at = { 1 } } } }):contains("blocks[0].at")
                    expect.error(scene.computer, 99):contains("no computer with the id 99")
                    expect.error(scene.monitor, "back"):contains("left of computer 0")
                    expect.error(own.click, 0, 1):contains("off the screen")
                    expect.error(scene.monitor().waitFor, "bye"):contains("The screen shows:\\nhi")
                    expect.error(scene.run, "absent", function() sleep(1) end):contains("No such program")
                end)
                """);

        assertThat(user.grin("test", "--fast")).endsWith("5 passed, 0 failed");
    }

    @Test
    void specsForTheGamesRunnerPassAndFailAsThere() {
        user.has("tests/helper.lua", "return 1", "tests/deep/a_spec.lua", """
                it("passes", function()
                    expect(require("helper")):equals(1):equal(1):not_equals(2):not_equal(2)
                    expect("abc"):str_match("^a")
                    expect("a-b"):matches("a-b")
                    expect(1):describe(7):matches(1)
                    expect(setmetatable({}, { __index = { a = 1 } })):matches { a = 1 }
                    expect({ a = { 1, 2 }, b = 2 }):matches { a = { 1 } }
                    local original, reboot = os.reboot, stub(os, "reboot")
                    expect(reboot):called(0)
                    os.reboot(1, { a = 1, b = 2 })
                    expect(reboot):called():called_with_matching(1, { a = 1 })
                    os.reboot(nil)
                    expect(reboot):called(2):called_with(nil)
                    expect(reboot.arguments[1][1]):eq(1)
                    reboot:revert()
                    expect(os.reboot):eq(original)
                end)
                it("fail", function() fail("on purpose") end)
                it("describe", function() expect(1):describe("the note"):equals(2) end)
                it("matches", function() expect({}):matches { a = 1 } end)
                it("called", function() expect(stub(os, "reboot")):called() end)
                it("called_with", function() local s = stub(os, "reboot") s({}) expect(s):called_with({}) end)
                it("str_match", function() expect("a-b"):str_match("^a-b$") end)
                it("no stub", function() expect(print):called(0) end)
                """);

        assertThat(user.tries("test").out())
                .contains("ok    passes", "on purpose", "the note\n    expected 2")
                .endsWith("1 passed, 7 failed\n");
    }

    @Test
    void aSpecReadsTheProjectsFilesAsIfItWereTheDisk() {
        user.has(
                "grin.json", "{}",
                "data/words.txt", "apple",
                "data/answer.lua", "return 42",
                "lib/reader.lua", "return function(path) return (fs.open(path, 'r')) end",
                "spec/helper.lua", "return function(path) return (io.open(path):read('a')) end",
                "spec/deep/a_spec.lua", """
                        it("falls back to the project", function()
                            expect(io.open("/data/words.txt"):read("a")):eq("apple")
                            expect(require("helper")("data/words.txt")):eq("apple")
                            expect(dofile("data/answer.lua")):eq(42)
                            expect(fs.list("data")):same { "answer.lua", "words.txt" }
                        end)
                        it("shows the code under test only the disk", function()
                            expect(require("reader")("data/words.txt")):eq(nil)
                            expect(fs.exists("data/words.txt")):eq(false)
                        end)
                        it("writes to the disk, which then wins", function()
                            io.open("data/words.txt", "w"):write("pear"):close()
                            expect(io.open("data/words.txt"):read("a")):eq("pear")
                        end)
                        it("keeps the position of an error", function()
                            expect.error(function() fs.list("absent") end):matches("^[^:]*a_spec.lua:16: /absent")
                        end)
                        """);

        assertThat(user.grin("test")).endsWith("4 passed, 0 failed");
    }

    @Test
    void eachTestFindsTheShellAsTheFileLeftIt() {
        user.has("spec/a_spec.lua", """
                shell.setAlias("mine", "id")
                local path, aliases = shell.path(), shell.aliases()
                it("changes", function()
                    shell.setDir("rom")
                    shell.setPath("")
                    shell.clearAlias("mine")
                    shell.setAlias("other", "id")
                end)
                it("is unaffected", function()
                    expect({ shell.dir(), shell.path(), shell.aliases() }):same { "", path, aliases }
                end)
                """);

        assertThat(user.grin("test")).endsWith("2 passed, 0 failed");
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void watchingRunsAgainAfterEachChangeEvenABrokenOne() throws IOException {
        user.has("grin.json", "{", "spec/a_spec.lua", "it('a', function() end)");
        Process process = user.process(List.of(), "test", "--watch")
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = process.inputReader()) {
            assertThat(nextRun(output)).contains("error: ", "grin.json");
            user.has("grin.json", "{}");
            assertThat(nextRun(output)).contains("1 passed, 0 failed");
            user.has("spec/a_spec.lua", "it('a', error)");
            assertThat(nextRun(output)).contains("0 passed, 1 failed");
        } finally {
            process.destroy();
        }
    }

    private static String nextRun(BufferedReader output) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String line = output.readLine(); line != null && !line.startsWith("Watching"); line = output.readLine()) {
            text.append(line).append('\n');
        }
        return text.toString();
    }
}
