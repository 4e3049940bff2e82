package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a change says of itself has to be what happened. */
class SummaryTest {
    @AutoClose
    private final User user = new User();

    @BeforeEach
    void install() {
        user.github.release("u/app", "1.0", "app.lua", "print(1)");
        user.grin("install", "u/app");
    }

    @Test
    void aBranchIsNeitherAnUpgradeNorADowngrade() {
        user.github.repository("u/app").branch("main", Archives.files("app.lua", "print(2)"));

        assertThat(user.grin("install", "u/app#main")).isEqualTo("Replaced u/app 1.0 -> main");
        assertThat(user.grin("undo", "--dry-run")).isEqualTo("Would replace u/app main -> 1.0");
    }

    @Test
    void norIsAFileThatIsKnownByItsHash() {
        String address = user.github.web.file("/tool.lua", "print(1)");
        user.grin("install", address);
        user.github.web.file("/tool.lua", "print(2)");

        assertThat(user.grin("install", address)).startsWith("Replaced url/tool ");
    }

    @Test
    void undoingOnlyARangeIsNotNothing() {
        user.grin("install", "u/app@^1");

        assertThat(user.grin("undo")).startsWith("Restored the earlier grin/grin.json");
    }

    @Test
    void undoSaysWhereTheEditsWent() {
        User.write(user.computer, "grin/packages/u/app/1.0/app.lua", "patched");
        user.grin("remove", "u/app");

        assertThat(user.succeeds("undo").err()).contains("Your edits to it are in /grin/saved/u/app/1.0.");
    }

    @Test
    void undoCannotBringBackWhatALocalFolderOnceHeld() {
        user.has("tool/tool.lua", "print(1)");
        user.grin("install", "./tool");
        user.grin("remove", "tool");
        user.has("tool/tool.lua", "print(2)");

        assertThat(user.refused("undo")).contains("has changed since it was installed", "install it again");
    }
}
