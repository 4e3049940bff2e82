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
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A change to a computer that already holds files is allowed exactly when its result fits the disk's quota. */
class DiskQuotaTest {
    @AutoClose
    private final User user = new User();

    private final Disk disk = new MemoryDisk();

    @BeforeEach
    void install() {
        user.github.release("u/app", "1", "app.lua", "1".repeat(900), "app.cfg", "default");
        user.library(disk).build().install("u/app");
    }

    /** Measures the change on a copy of the disk, then expects a refusal with one byte less, and success with none. */
    private void needsExactlyWhatItLeaves(Consumer<Grin> change) throws IOException {
        Map<String, String> before = Disks.contents(disk);
        Disk copy = Disks.of(before);
        change.accept(user.library(copy).build());
        long needed = Quota.usage(copy, "");

        assertThatThrownBy(
                        () -> change.accept(user.library(disk).quota(needed - 1).build()))
                .hasMessageContaining("Not enough space");
        assertThat(Disks.contents(disk)).isEqualTo(before);

        change.accept(user.library(disk).quota(needed).build());
        assertThat(Disks.contents(disk)).isEqualTo(Disks.contents(copy));
    }

    @Test
    void anUpgradeCountsTheFilesThatItSavesAndCarries() throws IOException {
        disk.write("grin/packages/u/app/1/logs/today.txt", "mine".repeat(400).getBytes(UTF_8));
        disk.write("grin/packages/u/app/1/app.cfg", "edited".repeat(300).getBytes(UTF_8));
        user.github.release("u/app", "2", "app.lua", "2".repeat(2000), "grin.json", "{\"keep\": \"*.cfg\"}");

        needsExactlyWhatItLeaves(grin -> grin.upgrade(List.of(), false));
    }

    @Test
    void aRepairCountsTheFolderThatItReplaces() throws IOException {
        disk.write("grin/packages/u/app/1/app.lua", "edited".getBytes(UTF_8));

        needsExactlyWhatItLeaves(Grin::repair);
    }

    @Test
    void aPackageOfManyFilesCountsTheRecordOfItsChecksums() throws IOException {
        user.github.release("other/lib", "1", "a".repeat(200), "", "b".repeat(200), "", "c".repeat(200), "");

        needsExactlyWhatItLeaves(grin -> grin.install("other/lib"));
    }

    @Test
    void filesThatAreOnlyUnpackedCountToo() throws IOException {
        var files = user.library(disk).build().get(Requirement.parse("u/app"));
        Map<String, String> before = Disks.contents(disk);
        long needed = Quota.usage(disk, "") + Quota.usage(disk, "grin/packages/u/app/1");

        assertThatThrownBy(() -> files.writeTo(disk, "copy", needed - 1)).hasMessageContaining("Not enough space");
        assertThat(Disks.contents(disk)).isEqualTo(before);

        files.writeTo(disk, "copy", needed);
        assertThat(disk.list("copy")).containsExactly("app.cfg", "app.lua");
    }
}
