package grin.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** While the folder lock is held a folder is checked only once, which must change nothing that a caller can see. */
class LockedFolderDiskTest {
    @TempDir
    Path top;

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linksOutOfTheFolderStillCannotBeUsed() throws IOException {
        Path outside = Files.createDirectory(top.resolve("outside"));
        Files.writeString(outside.resolve("secret"), "kept");
        Path root = Files.createDirectory(top.resolve("disk"));
        Files.createSymbolicLink(root.resolve("folder"), outside);
        Files.createSymbolicLink(root.resolve("file"), outside.resolve("secret"));
        Files.createSymbolicLink(root.resolve("dangling"), outside.resolve("new"));
        Disk disk = new FolderDisk(root);

        try (Closeable lock = disk.lockFolder(() -> {})) {
            for (String path : List.of("folder/secret", "folder/deep/new", "file", "dangling", "../outside/new")) {
                assertThat(disk.exists(path)).as(path).isFalse();
                assertThatIOException().as(path).isThrownBy(() -> disk.write(path, new byte[1]));
            }
        }
        assertThat(outside.toFile().list()).containsExactly("secret");
        assertThat(outside.resolve("secret")).hasContent("kept");
    }

    @Test
    void aFolderThatWasMovedOrDeletedCanBeMadeAgain() throws IOException {
        Disk disk = new FolderDisk(top);

        try (Closeable lock = disk.lockFolder(() -> {})) {
            disk.write("a/b/file", new byte[1]);
            disk.move("a", "moved");
            disk.makeDir("a/b");
            assertThat(disk.list("a")).containsExactly("b");
            disk.delete("a");
            disk.makeDir("a/b");
            disk.write("moved/b/file", new byte[2]);

            assertThat(disk.isFolder("a/b")).isTrue();
            assertThat(disk.read("moved/b/file")).hasSize(2);
        }
    }
}
