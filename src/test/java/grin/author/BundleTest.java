package grin.author;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleTest {
    @AutoClose
    final User user = new User();

    @BeforeEach
    void anAppNeedsTwoVersionsOfALibrary() {
        user.github.release("u/Base", "1.0", "init.lua", "return 'one'");
        user.github.release(
                "u/Base", "2.0", "init.lua", "return 'two'", "fail.lua", "\n\nerror('boom')", "unused.lua", "");
        user.github.release(
                "u/old",
                "1.0",
                "grin.json",
                "{\"dependencies\": [\"u/Base@1\"]}",
                "lib/old.lua",
                "return require 'base'");
        user.has(
                "grin.json", "{\"name\": \"ann/app\", \"dependencies\": [\"u/Base@2\", \"u/old\"]}",
                "lib/app.lua", "return require('base') .. ' ' .. require('old')",
                "bin/app.lua", """
                        if ... == "own" then error("bang") end
                        if ... == "library" then require("base.fail") end
                        print(require("app") .. " " .. tostring(grin) .. " " .. table.concat({ ... }, "+"))
                        """);
    }

    private User.Result run(String... command) {
        String[] arguments = ("run --stock --computer plain " + String.join(" ", command)).split(" ");
        return user.tries(arguments);
    }

    @ParameterizedTest
    @CsvSource({"--out, plain/tools/app.lua", "--dir, plain/tools"})
    void itRunsWithNoGrinAndErrorsNameTheRealFile(String option, String place) {
        assertThat(user.succeeds("bundle", option, place).err()).doesNotContain("warning");

        assertThat(run("tools/app", "a", "b").out()).isEqualTo("two one nil a+b\n");
        assertThat(run("tools/app", "own").err()).contains("bin/app.lua:1: bang");
        assertThat(run("tools/app", "library").err()).contains("u/Base/2.0/fail.lua:3: boom");
    }

    @Test
    void oneFileIsAsciiHoldsWhatIsReachedAndKeepsEveryByte() {
        user.has("lib/app.lua", "return #[==[]] \"\u00e9\0\r\n]==] .. require('old')");
        user.grin("bundle");
        String bundle = User.read(user.folder.resolve("dist/app.lua"));
        user.has("plain/app.lua", bundle.replace("\n", "\r\n"));

        assertThat(bundle).isASCII().doesNotContain("unused.lua");
        assertThat(run("app").out()).startsWith("8one");
    }

    @Test
    void aPackageThatListsItsOwnFolderFindsItsModules() {
        user.has("lib/parts/a.lua", "return 'a'", "lib/parts/b.lua", "return 'b'", "lib/app.lua", """
                local folder, found = fs.getDir(select(2, ...)), ""
                package.path = package.path .. ";/" .. folder .. "/parts/?.lua"
                for _, name in ipairs(fs.list(folder .. "/parts")) do
                    found = found .. require(name:match("%a+"))
                end
                return found
                """);

        user.grin("bundle", "--out", "plain/app.lua");

        assertThat(run("app").out()).startsWith("ab nil");
    }

    @Test
    void dataFilesNeedTheFolder() {
        user.has("data/words.txt", "from data", "bin/reader.lua", """
                print(fs.open(fs.combine(shell.getRunningProgram(), "../../data/words.txt"), "r").readAll())
                """);

        assertThat(user.succeeds("bundle", "reader").err()).contains("data/words.txt", "--dir");

        user.grin("bundle", "reader", "--dir", "plain");
        assertThat(run("reader").out()).isEqualTo("from data\n");
    }

    @Test
    void whatWillNotWorkIsTold() {
        user.has("bin/app.lua", "require('absent') grin.list()", "bin/broken.lua", "if", "mine/packages/keep", "x");

        assertThat(user.succeeds("bundle").err()).contains("requires \"absent\"", "uses the grin API");
        assertThat(user.refused("bundle", "broken")).contains("bin/broken.lua:1:", "does not compile");
        assertThat(user.refused("bundle", "other")).contains("one of app, broken");
        assertThat(user.refused("bundle", "--dir", "mine")).contains("is not this bundle's");
        assertThat(user.refused("bundle", "--dir", "bin")).contains("Grin did not make it");
    }
}
