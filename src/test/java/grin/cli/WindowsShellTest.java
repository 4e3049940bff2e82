package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.User;
import grin.model.Range;
import grin.model.RangeWords;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;

/** What Grin does about the way that cmd.exe, PowerShell and java.exe change a command line. It runs on any system. */
class WindowsShellTest {
    @TempDir
    private Path folder;

    private List<String> arguments(String line) {
        return WindowsCommandLine.arguments(line, folder);
    }

    @Test
    void quotesAndBackslashesFollowTheRulesOfWindows() {
        assertThat(arguments(" run\t\"C:\\Zo\u00eb M\\\u0416\" a\"b c\"d \"\" it's "))
                .containsExactly("run", "C:\\Zo\u00eb M\\\u0416", "ab cd", "", "it's");
        assertThat(arguments("\\\\host\\share \"a\\\\\" \\\"b\\\" \"c\"\"d\" \"open end"))
                .containsExactly("\\\\host\\share", "a\\", "\"b\"", "c\"d", "open end");
        assertThat(arguments("")).isEmpty();
    }

    @Test
    void wildcardsAreExpandedExceptInGlobsAndQuotes() {
        User.write(folder, "b.lua", "", "a.lua", "", "out/c.zip", "");

        assertThat(arguments("--include *.lua --ignore '*.md' --keep='*.cfg' --asset=*.zip"))
                .containsExactly("--include", "*.lua", "--ignore", "*.md", "--keep=*.cfg", "--asset=*.zip");
        assertThat(arguments("--dry-run *.lua ./out/?.zip \"*.lua\" *.txt https://host/uc?id=1 [*"))
                .containsExactly(
                        "--dry-run", "a.lua", "b.lua", "./out/c.zip", "*.lua", "*.txt", "https://host/uc?id=1", "[*");
    }

    @Test
    void everyFlagThatTakesAGlobIsKnown() {
        Set<String> flags = new HashSet<>();
        for (String name : Commands.names()) {
            Subcommand command = Objects.requireNonNull(Commands.named(name));
            for (OptionSpec option : Commands.parser(command).getCommandSpec().options()) {
                if (option.paramLabel().equals("GLOB")) {
                    flags.addAll(List.of(option.names()));
                }
            }
        }
        assertThat(WindowsCommandLine.GLOB_FLAGS).isEqualTo(flags);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "^1.2; compatible:1.2; ^1.2",
                "^client-1.2; compatible:client-1.2; ^client-1.2",
                "> 1, <=2; above:1:max:2; >1 <=2",
                ">=1 <2||~3.1; min:1:below:2:or:~3.1; >=1 <2 || ~3.1",
                "1.* || =2.0; 1.x:or:=2.0; 1.x || =2.0",
                "nightly; nightly; nightly"
            })
    void everyRangeHasASpellingInWords(String written, String words, String stored) {
        assertThat(RangeWords.toWords(Range.parse(written))).isEqualTo(words);
        assertThat(Range.parse(words)).hasToString(stored);
    }

    @Test
    void aRangeThatAShellMayHaveChangedIsExplained() {
        try (User user = new User()) {
            user.github.release("ann/ui", "1.2", "ui.lua", "");
            user.github.release("ann/ui", "1.3", "ui.lua", "");

            assertThat(user.succeeds("install", "ann/ui@1.2").err())
                    .contains("ann/ui@1.2 means exactly 1.2. To allow upgrades, write ann/ui@compatible:1.2.");
            assertThat(user.succeeds("install", "ann/ui@").err()).contains("ann/ui@ means any version.");
            assertThat(user.succeeds("add", "ann/ui@compatible:1.2").err()).contains("means ann/ui@^1.2.");
            assertThat(user.folder.resolve("grin.json")).content().contains("\"^1.2\"");
            for (String plain : List.of("ann/ui", "ann/ui@^1.2", "ann/ui@=1.2", "ann/ui@1.x", "ann/ui/1.2")) {
                assertThat(user.succeeds("install", plain, "--dry-run").err()).doesNotContain(" means ");
            }
        }
    }

    @Test
    void theGuidesExampleWorks() {
        try (User user = new User()) {
            Manual.follow("docs/guides/windows.md", user, page -> page);
        }
    }

    @Test
    void aSuggestedCommandHasItsRangeInWords() {
        try (User user = new User()) {
            user.github.release(
                    "ann/os",
                    "1.0",
                    "startup.lua",
                    "dofile('/sys/boot.lua')",
                    "sys/boot.lua",
                    "function _G.loadfile() end");

            assertThat(user.succeeds("install", "ann/os@^1").err())
                    .contains("Try: grin install ann/os@compatible:1 --at /");
        }
    }
}
