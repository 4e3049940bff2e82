package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What a user on the host can put in Grin's way, and a program in the game cannot. */
@DisabledOnOs(OS.WINDOWS)
class UsersFilesTest {
    @AutoClose
    private final User user = new User();

    private final Path app = user.computer.resolve("grin/packages/u/app");
    private final Path saved = user.computer.resolve("grin/saved/u/app/1.0");

    @BeforeEach
    void install() {
        user.github.release("u/app", "1.0", "bin/app.lua", "print(1)");
        user.github.release("u/other", "1.0", "other.lua", "");
        user.grin("install", "u/app");
    }

    @Test
    void aFileWhoseNameTheGameForbidsIsSaved() {
        User.write(app, "1.0/logs/12:30.log", "mine");

        assertThat(user.succeeds("remove", "u/app").err()).contains("/grin/saved/u/app/1.0");
        assertThat(saved.resolve("logs/12:30.log")).hasContent("mine");
    }

    @Test
    void linksInAndBesideAPackageOutliveIt() throws IOException {
        Files.createSymbolicLink(app.resolve("1.0/bin/data"), user.folder);
        Files.createSymbolicLink(app.resolve("dev"), user.folder);

        assertThat(user.succeeds("remove", "u/app").err()).contains("holds links");
        assertThat(saved.resolve("bin/data")).isSymbolicLink();
        assertThat(app.resolve("dev")).isSymbolicLink();
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void aLinkWhereGrinMustWriteIsRefusedAndBlocksNothingElse() throws IOException {
        Path startup = user.computer.resolve("startup");
        User.delete(startup);
        Files.createSymbolicLink(startup, user.folder);

        assertThat(user.refused("install", "u/other")).contains(startup + " is not a plain file or folder");
        assertThat(user.installed()).containsExactly("u/app/1.0");
    }

    @Test
    void aFileWhereAPackageGoesIsNotReplaced() {
        User.write(app, "../other/1.0", "mine");

        assertThat(user.refused("install", "u/other")).contains("/grin/packages/u/other/1.0 is a file");
    }

    @Test
    void aReadOnlyFolderIsRefusedBeforeAnythingChanges() throws IOException {
        Path bin = app.resolve("1.0/bin");
        Files.setPosixFilePermissions(bin, PosixFilePermissions.fromString("r-xr-xr-x"));
        try {
            assumeFalse(Files.isWritable(bin), "nothing is read-only to root");
            assertThat(user.refused("remove", "u/app")).contains(bin + ": permission denied");
        } finally {
            Files.setPosixFilePermissions(bin, PosixFilePermissions.fromString("rwxr-xr-x"));
        }
    }

    @Test
    void aProjectsManifestKeepsItsLinkItsPermissionsAndItsNeighbours() throws IOException {
        user.has("meta/real.json", "{}", "grin.json.new", "my draft");
        Path real = user.folder.resolve("meta/real.json");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-rw----"));
        Files.createSymbolicLink(user.folder.resolve("grin.json"), real);

        user.grin("add", "u/other");

        assertThat(User.read(real)).contains("u/other");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-rw----");
        assertThat(user.folder.resolve("grin.json.new")).hasContent("my draft");
    }
}
