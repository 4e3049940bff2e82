package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TreeCommandTest {
    @AutoClose
    private final User user = new User();

    @Test
    void itDrawsTheLockedVersionsAndWritesNothing() {
        user.github.release("ann/ui", "1.0", "ui.lua", "", "grin.json", "{\"dependencies\": \"ann/font\"}");
        user.github.release("ann/font", "2.0", "font.lua", "");
        user.github.release("bob/mock", "0.1", "mock.lua", "");
        user.has("grin.json", "{\"dependencies\": \"ann/ui\", \"devDependencies\": \"bob/mock\"}");
        String tree = "ann/ui 1.0\n`-- ann/font 2.0\nbob/mock 0.1 (dev)";

        assertThat(user.grin("tree")).isEqualTo(tree);
        assertThat(user.folder.resolve("grin.lock")).doesNotExist();

        user.grin("lock");
        user.github.release("ann/font", "3.0", "font.lua", "");
        user.github.forgetRequests();
        assertThat(user.grin("tree")).isEqualTo(tree);
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void itNeedsAProject() {
        assertThat(user.refused("tree")).contains("grin.json");
    }
}
