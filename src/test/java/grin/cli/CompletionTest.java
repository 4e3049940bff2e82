package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CompletionTest {
    @AutoClose
    private final User user = new User();

    private List<String> inShell(String shell, String script) throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/bin", shell)), shell + " is not installed");
        user.has("completion", user.grin("completion", shell));
        Process process = new ProcessBuilder("/bin/" + shell, "-fc", script)
                .directory(user.folder.toFile())
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
    }

    private List<String> bashOffers(String words) throws IOException {
        return inShell("bash", """
                . ./completion
                COMP_WORDS=(%s) && COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) && _grin
                for word in "${COMPREPLY[@]}"; do echo "$word"; done
                """.formatted(words));
    }

    @Test
    void bashOffersCommandsOptionsAndChoices() throws IOException {
        assertThat(bashOffers("grin ''")).isEqualTo(Commands.names());
        assertThat(bashOffers("grin --computer list mir")).containsExactly("mirror");
        assertThat(bashOffers("grin install a/b --wo")).containsExactly("--world");
        assertThat(bashOffers("grin cache cl")).containsExactly("clean");
        assertThat(bashOffers("grin cache --computer ''")).isEmpty();
    }

    @Test
    void zshLoadsAFunctionThatKnowsEveryCommand() throws IOException {
        List<String> output = inShell("zsh", "compdef() { echo \"for $2\" }; . ./completion; functions _grin");

        assertThat(output.get(0)).isEqualTo("for grin");
        assertThat(String.join("\n", output))
                .contains(Commands.names().stream()
                        .map(name -> "(" + name + ") _arguments")
                        .toList())
                .contains("--world=[");
    }
}
