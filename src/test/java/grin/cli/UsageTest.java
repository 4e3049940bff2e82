package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class UsageTest {
    @AutoClose
    private final User user = new User();

    @Test
    void everyCommandIsListedAndItsHelpHasAnExample() {
        String overview = user.grin("--help");
        for (String name : Commands.names()) {
            assertThat(overview).contains("\n  " + name + " ");
            assertThat(user.grin(name, "--help")).containsSubsequence("Examples:", "grin " + name);
        }
        assertThat(user.grin("--version")).matches("grin \\d+\\.\\d+\\.\\d+");
    }

    @Test
    void wrongUsageExitsWithTwo() {
        for (String line :
                List.of("instal", "install", "list --nope", "remove", "install a/b --quota lots", "run --size 5 x")) {
            User.Result result = user.tries(line.split(" ", -1));
            assertThat(result.code()).as(line).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err()).contains("--help");
        }
        assertThat(user.tries("instal").err()).contains("Did you mean install?");
    }

    @Test
    void aStackTraceShowsOnlyWhenAskedFor() {
        assertThat(user.refused("undo")).isEqualTo("error: There is no change to undo.\n");
        assertThat(user.refused("--verbose", "undo")).contains("\tat grin.");
    }
}
