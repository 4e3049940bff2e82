package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A computer as the original Grin-Get left it. */
class AdoptionTest {
    @AutoClose
    private final User user = new User();

    private final Path packages = user.computer.resolve("grin/packages");

    @BeforeEach
    void setUp() {
        User.write(user.computer, "grin/bin/grin-install.lua", "", "grin/lib/grin", "", "grin/bin/mine", "kept");
        User.write(
                packages,
                "Team-CC-Corp/Grin/1.2.4/lib/json",
                "",
                "Team-CC-Corp/Grin/releases.json",
                "[{\"tag_name\": \"1.2.4\", \"assets\": []}]",
                "u/app/1.0/grin.json",
                "{\"dependencies\": \"u/lib:Team-CC-Corp/Grin\"}",
                "u/app/1.0/bin/app",
                "print('old app')",
                "u/app/releases.json",
                "[{\"tag_name\":\"1.0\",\"name\":\"First\"},{\"tag_name\":\"0.9\"}]",
                "u/lib/1.0/lib/l",
                "v = 1",
                "u/lib/2.0/lib/l",
                "v = 2",
                "u/lib/releases.json",
                "[{\"tag_name\":\"2.0\",\"body\":\"notes\",\"author\":{\"id\":1},\"name\":null}]",
                "u/absent/releases.json",
                "[]",
                "me/hand/dev/hand.lua",
                "print('by hand')");
    }

    @Test
    void itIsAdoptedWholeWithNoRequest() {
        assertThat(user.grin("run", "app")).isEqualTo("old app");
        assertThat(user.grin("info", "u/app")).contains("Versions: 1.0, 0.9");
        assertThat(user.lua("print(textutils.serialiseJSON(grin.getReleaseInfo('u/lib')))"))
                .isEqualTo("[{\"tag_name\":\"2.0\"}]");
        user.has("new/new.lua", "");

        assertThat(user.grin("install", "./new")).isEqualTo("Installed local/new local");
        assertThat(user.installed())
                .containsExactly("local/new/local", "me/hand/dev", "u/app/1.0", "u/lib/1.0", "u/lib/2.0");
        assertThat(user.github.requests()).isZero();
        assertThat(user.computer.resolve("grin/bin/mine")).hasContent("kept");
        assertThat(user.computer.resolve("grin/bin/grin-install.lua")).doesNotExist();
        assertThat(packages.resolve("Team-CC-Corp/Grin/1.2.4")).doesNotExist();
    }

    @Test
    void upgradeSavesTheOldFolderAndUndoBringsItBack() {
        user.github.release(
                "u/app", "1.1", "bin/app", "print('new app')", "grin.json", "{\"dependencies\": \"u/lib\"}");

        assertThat(user.succeeds("upgrade").err())
                .contains("u/lib 2.0 is left as it is", "moved to /grin/saved/u/app/1.0");
        assertThat(user.grin("run", "app")).isEqualTo("new app");
        user.grin("undo");
        assertThat(user.grin("run", "app")).isEqualTo("old app");
    }

    @Test
    void aFolderThatIsDeletedByHandIsForgotten() {
        user.grin("sync");
        User.delete(packages.resolve("me"));
        assertThat(user.grin("sync")).isEqualTo("Nothing to change.");
        assertThat(User.read(user.computer.resolve("grin/grin.json"))).doesNotContain("hand");
    }

    @Test
    void devWinsOverAReleaseThatIsInstalledBesideIt() {
        user.github.release("me/hand", "9.0", "hand.lua", "print('released')");
        user.grin("install", "me/hand");
        assertThat(user.installed()).contains("me/hand/dev", "me/hand/9.0");
        assertThat(user.grin("run", "hand")).isEqualTo("by hand");
    }
}
