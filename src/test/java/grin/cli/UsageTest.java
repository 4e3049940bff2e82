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
    }

    @Test
    void aLineThatSkipsTheParserMeansTheSame() {
        user.has("c/echo.lua", "print(table.concat({...}, ' '))", "app/grin.json", "{}");

        assertThat(user.grin("run", "--computer", "c", "echo", "--computer", "d"))
                .isEqualTo("--computer d");
        assertThat(user.refused("sync", "app", "--frozen")).contains("does not exist");
        assertThat(user.grin("sync", "--computer", "c", "app")).isEqualTo("Nothing to change.");
        for (String line : List.of("sync app other", "list --frozen", "list --computer", "install --computer c")) {
            assertThat(user.tries(line.split(" ", -1)).code()).as(line).isEqualTo(2);
        }
    }

    @Test
    void aNearMissGetsTheRightWord() {
        user.github.release("ann/sorter", "1.0", "sort.lua", "");
        user.grin("install", "ann/sorter");

        assertThat(user.tries("instal").err()).contains("Did you mean install?");
        assertThat(user.tries("uninstall").err()).contains("Did you mean remove?");
        assertThat(user.tries("list", "--jsn").err()).contains("Did you mean --json?");
        assertThat(user.refused("remove", "sortr")).contains("Did you mean sorter?");
        assertThat(user.refused("upgrade", "ann/sortr")).contains("Did you mean ann/sorter?");
    }

    @Test
    void aProgramThatIsNotOnTheComputerGetsTheNextStep() {
        assertThat(user.refused("run", "main")).contains("No such program. grin run programs lists");
        user.has("grin.json", "{}");
        assertThat(user.refused("run", "main")).contains("grin link");
        user.has("main.lua", "print 'here'");
        assertThat(user.refused("run", "main")).contains("--computer .");
        assertThat(user.grin("run", "--computer", ".", "main")).isEqualTo("here");
    }

    @Test
    void aWorldIsNotTakenForAComputer() {
        user.has("world/level.dat", "", "tool/tool.lua", "");
        assertThat(user.refused("install", "./tool", "--computer", "world")).contains("is a world", "--world");
        assertThat(User.files(user.folder.resolve("world"))).containsOnlyKeys("level.dat");
    }

    @Test
    void aStackTraceShowsOnlyWhenAskedFor() {
        assertThat(user.refused("undo")).isEqualTo("error: There is no change to undo.\n");
        assertThat(user.refused("--verbose", "undo")).contains("\tat grin.");
    }
}
