package grin.author;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

class TestAndTaskTest {
    @AutoClose
    final User user = new User();

    @BeforeEach
    void aProjectWithDependenciesOfBothKinds() {
        user.github.release("u/one", "1.0", "lib/one.lua", "return 1");
        user.github.release("u/kit", "1.0", "lib/kit.lua", "return 2");
        user.has(
                "grin.json", """
                        {"name": "ann/a-package-with-a-long-name", "dependencies": ["u/one"], "devDependencies": ["u/kit"],
                         "startup": "loop.lua", "ignore": "tasks", "scripts": {"sum": "tasks/sum.lua", "lost": "../x.lua"}}
                        """,
                "loop.lua", "while true do sleep(1) end",
                "lib/app.lua", "return { one = require('one'),\n fail = function() error('boom') end }",
                "tasks/sum.lua", "print(require('app').one + require('kit') + ...) fs.makeDir('made')");
    }

    @ParameterizedTest
    @CsvSource({"--no-links, java", "--stock, portable"})
    void eachFileGetsAFreshComputerWithTheDependencies(String flag, String engine) {
        String spec = """
                it("adds", function()
                    expect(require("app").one + require("kit")):eq(3)
                    expect(grin.engine):eq("%s")
                    expect(fs.exists("left") or fs.exists("project/.env") or not fs.isReadOnly("project")):eq(false)
                    fs.makeDir("left")
                end)
                """.formatted(engine);
        user.has("spec/a_spec.lua", spec, "lib/b_spec.lua", spec, ".env", "secret");

        assertThat(user.grin("test", flag)).endsWith("2 passed, 0 failed");
        assertThat(user.computer).doesNotExist();
    }

    @Test
    void failuresNameTheFileAndLineAlsoInXml() throws Exception {
        user.has("spec/app_spec.lua", """
                describe("app", function()
                    it('<"&]]>\\0\\n', function()
                        expect(1):eq(2)
                    end)
                    it("throws", function() require("app").fail() end)
                    it("later")
                end)
                """);

        User.Result result = user.tries("test", "--junit", "out/report.xml");

        assertThat(result.code()).isOne();
        assertThat(result.out())
                .contains("\nspec/app_spec.lua:3: app", "expected 2", "\n    lib/app.lua:2: boom")
                .endsWith("0 passed, 2 failed, 1 pending\n");
        Element report = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(user.folder.resolve("out/report.xml").toFile())
                .getDocumentElement();
        assertThat(report.getAttribute("failures")).isEqualTo("2");
        assertThat(((Element) report.getElementsByTagName("testcase").item(0)).getAttribute("name"))
                .startsWith("app <\"&]]>");
    }

    @Test
    void testsAreChosenByPathAndNameAndNoneIsAFailure() {
        assertThat(user.refused("test")).contains("no tests", "*_spec.lua");
        user.has("spec/a_spec.lua", "it('good', function() end) it('bad', error)", "spec/b_spec.lua", "if");

        assertThat(user.grin("test", "spec/a_spec.lua", "--filter", "good")).endsWith("1 passed, 0 failed");
        assertThat(user.tries("test", "spec/b_spec.lua").out()).contains("spec/b_spec.lua:1:");
        user.has("spec/b_spec.lua", "it('wide')".getBytes(UTF_16));
        assertThat(user.tries("test", "spec/b_spec.lua").out()).contains("Save it as UTF-8");
        assertThat(user.refused("test", "spec/c_spec.lua")).contains("is not in the project");
    }

    @Test
    void aTaskGetsItsArgumentsAndKeepsFilesOnlyOnANamedComputer() {
        assertThat(user.grin("task", "sum", "-4")).isEqualTo("-1");
        assertThat(user.computer).doesNotExist();

        user.grin("task", "--computer", "../out", "sum", "0");

        assertThat(user.top.resolve("out/made")).exists();
        assertThat(user.grin("link", "--list")).contains("No links");
    }

    @Test
    void aTaskThatFailsOrIsMissingExitsWithOne() {
        assertThat(user.grin("task")).contains("sum", "tasks/sum.lua");
        assertThat(user.refused("task", "sum")).contains("tasks/sum.lua:1:");
        assertThat(user.refused("task", "build")).contains("It has sum, lost");
        assertThat(user.refused("task", "lost")).contains("not a file of the project");
    }
}
