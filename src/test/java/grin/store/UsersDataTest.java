package grin.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.disk.Quota;
import grin.kit.Disks;
import grin.kit.User;
import grin.model.Requirement;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No change deletes or overwrites a file that the user made, or a copy that an earlier change saved. */
class UsersDataTest {
    private static final String APP = "grin/packages/u/app/1";

    @AutoClose
    private final User user = new User();

    private final Disk disk = new MemoryDisk();
    private final Grin grin = user.library(disk).build();

    @BeforeEach
    void publish() {
        user.github.release("u/app", "1", "app.lua", "print(1)");
    }

    private void write(String path, String text) throws IOException {
        disk.write(path, text.getBytes(UTF_8));
    }

    private void isRefusedAndChangesNothing(Runnable change, String reason) {
        Map<String, String> before = Disks.contents(disk);
        assertThatThrownBy(change::run).hasMessageContaining(reason);
        assertThat(Disks.contents(disk)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "grin/packages/u/app/notes.txt",
                "grin/packages/u/notes.txt",
                "grin/packages/Team-CC-Corp/Grin/mine/notes.txt"
            })
    void aFileBesideAPackageOutlivesIt(String path) throws IOException {
        grin.install("u/app");
        write(path, "mine");

        grin.remove("u/app");

        assertThat(Disks.contents(disk)).containsEntry(path, "mine").doesNotContainKey(APP + "/");
    }

    @Test
    void savedEditsNeverTakeThePlaceOfEarlierOnes() throws IOException {
        write("grin/saved/u/app/1/notes", "first");
        write("grin/saved/u/app/1-3/notes", "third");
        write("grin/saved/u/app/1-beta/notes", "another version");
        grin.install("u/app");
        write(APP + "/notes", "fourth");

        grin.remove("u/app");

        assertThat(Disks.contents(disk))
                .containsEntry("grin/saved/u/app/1/notes", "first")
                .containsEntry("grin/saved/u/app/1-3/notes", "third")
                .containsEntry("grin/saved/u/app/1-4/notes", "fourth");
    }

    @Test
    void eachDamagedFileIsSetAsideUnderANameOfItsOwn() throws IOException {
        for (String text : List.of("{ first", "{ second", "{ third")) {
            write("grin/grin.json", text);
            grin.sync(false);
        }

        assertThat(Disks.contents(disk))
                .containsEntry("grin/grin.json.damaged", "{ first")
                .containsEntry("grin/grin.json.damaged-2", "{ second")
                .containsEntry("grin/grin.json.damaged-3", "{ third");
    }

    @Test
    void aFileWhereAFolderIsNeededStopsAnInstall() throws IOException {
        write("grin/packages/u", "mine");

        isRefusedAndChangesNothing(() -> grin.install("u/app"), "/grin/packages/u is a file");
    }

    @Test
    void editsThatCannotBeSavedStopARemoval() throws IOException {
        grin.install("u/app");
        write(APP + "/notes", "mine");
        write("grin/saved", "also mine");

        isRefusedAndChangesNothing(() -> grin.remove("u/app"), "/grin/saved is a file");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void editsAreNotSavedThroughALink() throws IOException {
        user.grin("install", "u/app");
        User.write(user.computer, APP + "/notes", "mine");
        Files.createSymbolicLink(user.computer.resolve("grin/saved"), user.folder);

        assertThat(user.refused("remove", "u/app")).contains("is not a plain file or folder");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aSavedFolderThatHoldsALinkStaysWhenItsFilesAreBroughtBack() throws IOException {
        User.write(user.computer, APP + "/app.lua", "by hand");
        Files.createSymbolicLink(user.computer.resolve(APP + "/data"), user.folder);
        user.grin("remove", "u/app");

        user.grin("undo");

        assertThat(user.packageFile("u/app/1/app.lua")).isEqualTo("by hand");
        assertThat(user.computer.resolve("grin/saved/u/app/1/data")).isSymbolicLink();
    }

    @Test
    void aKeptFileThatTheNextVersionHasAFolderForIsSaved() throws IOException {
        grin.install("u/app");
        write(APP + "/data", "a file");
        write(APP + "/state/today", "in a folder");
        write(APP + "/app.cfg", "carried");
        user.github.release("u/app", "2", "data/a", "new", "state", "new", "grin.json", "{\"keep\": \"**\"}");

        grin.upgrade(List.of(), false);

        assertThat(Disks.contents(disk))
                .containsEntry("grin/saved/u/app/1/data", "a file")
                .containsEntry("grin/saved/u/app/1/state/today", "in a folder")
                .containsEntry("grin/packages/u/app/2/app.cfg", "carried")
                .containsEntry("grin/packages/u/app/2/state", "new");
    }

    @Test
    void unpackingDoesNotReplaceAFolderWithAFile() throws IOException {
        write("out/app.lua/notes", "mine");

        isRefusedAndChangesNothing(
                () -> grin.get(Requirement.parse("u/app")).writeTo(disk, "out", Quota.NONE), "out/app.lua is a folder");
    }

    @Test
    void unpackingFirstFinishesTheCopyThatWasInterrupted() throws IOException {
        write("out/.grin-change/0", "staged");
        write("out/.grin-change/journal", "put\tout/.grin-change/0\tout/earlier.lua\n");

        grin.get(Requirement.parse("u/app")).writeTo(disk, "out", Quota.NONE);

        assertThat(Disks.contents(disk))
                .isEqualTo(Map.of("out/", "", "out/app.lua", "print(1)", "out/earlier.lua", "staged"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"delete\t\n", "delete\t/mine\n", "delete\tx/../mine\n", "delete\tmine", "keep\tmine\tother\n"})
    void aJournalStepThatIsMalformedOrWouldOverwriteIsSkipped(String journal) throws IOException {
        write("mine", "1");
        write("other", "2");
        write("grin/.change/journal", journal);

        grin.recover();

        assertThat(Disks.contents(disk)).isEqualTo(Map.of("grin/", "", "mine", "1", "other", "2"));
    }

    @Test
    void aPackageWhoseFolderIsGoneIsWrittenAgainThoughNoRecordChanges() throws IOException {
        grin.install("u/app");
        disk.delete(APP);

        grin.sync(true);

        assertThat(Disks.contents(disk)).containsEntry(APP + "/app.lua", "print(1)");
    }
}
