package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The question that {@code grin install} asks when a package would not work and its repository has an installer. */
class InstallerOfferTest {
    private final User user = new User();

    @BeforeEach
    void publish() {
        user.github
                .repository("u/app")
                .release("1.0", "app.lua", "require('generated')", "README.md", "`pastebin run Ab12Cd34`");
        user.github.paste("Ab12Cd34", "fs.open('made.txt', 'w').close()");
    }

    @AfterEach
    void close() {
        user.close();
    }

    private String installOnTerminal(String answer) {
        StringWriter shown = new StringWriter();
        PrintWriter out = new PrintWriter(shown);
        var in = new ByteArrayInputStream(answer.getBytes(UTF_8));
        new Main(new Invocation(user.environment, user.folder, in, out, out, true, false))
                .run(List.of("install", "u/app"));
        return shown.toString();
    }

    @Test
    void isNotAskedWithoutATerminal() {
        assertThat(user.typing("y\n", "install", "u/app").err())
                .contains("u/app has its own installer. Try: grin pastebin run Ab12Cd34")
                .doesNotContain("Run it?");
        assertThat(user.installed()).containsExactly("u/app/1.0");
    }

    @Test
    void keepsThePlainInstallAfterANo() {
        assertThat(installOnTerminal("\n")).contains("Run it? [y/N]");
        assertThat(user.installed()).containsExactly("u/app/1.0");
        assertThat(user.computer.resolve("made.txt")).doesNotExist();
    }
}
