package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Covers what {@code grin run} adds to the message of an uncaught error. */
class TracebackTest {
    @AutoClose
    private final User user = new User();

    private User.Result run(String code) {
        user.has("main.lua", code);
        return user.tries("run", "--computer", ".", "--stock", "main");
    }

    @Test
    void theTracebackFollowsTheMessageAndNamesWholeFiles() {
        user.has("a/folder/with/a/long/name.lua", "return function()\n  return 1 + nil\nend");

        User.Result result = run("""
                local add = require("a.folder.with.a.long.name")
                print("before")
                pcall(add)
                add()
                """);

        assertThat(result.code()).isOne();
        assertThat(result.out()).isEqualTo("before\n");
        assertThat(result.err().lines().skip(1))
                .containsExactly(
                        "stack traceback:",
                        "\t/a/folder/with/a/long/name.lua:2: in local 'add'",
                        "\t/main.lua:4: in main chunk");
    }

    @Test
    void anErrorIsFollowedThroughParallel() {
        assertThat(run("local function inner()\n error('boom')\nend\nparallel.waitForAll(function()\n inner()\nend)")
                        .err())
                .containsSubsequence(
                        "/main.lua:2: boom\n", "/main.lua:2: in ", "/main.lua:5: in ", ":4: in main chunk");
    }

    @Test
    void verboseAlsoLocatesAChosenStop() {
        user.has("main.lua", "\nerror('Usage: main', 0)");

        assertThat(user.tries("run", "--computer", ".", "--stock", "--verbose", "main")
                        .err())
                .containsSubsequence("Usage: main\n", "/main.lua:2: in main chunk");
    }

    @ParameterizedTest
    @ValueSource(strings = {"error('Usage: main', 0)", "error()", "x = = 1", "os.queueEvent('terminate') sleep(1)"})
    void thereIsNoneForAChosenStopNorOneLeftByAStartup(String code) {
        user.has("startup.lua", "error('early')");

        User.Result result = run(code);

        assertThat(result.code()).isOne();
        assertThat(result.err()).contains("early").doesNotContain("traceback");
    }
}
