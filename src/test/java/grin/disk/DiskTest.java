package grin.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiskTest {
    private static final byte[] TEXT = "text".getBytes(UTF_8);

    @TempDir
    Path temp;

    private Disk disk(String kind) {
        return kind.equals("memory") ? new MemoryDisk() : new FolderDisk(temp.resolve("world/0"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "folder"})
    void filesAreWrittenMovedCountedAndDeleted(String kind) throws IOException {
        Disk disk = disk(kind);
        assertThat(disk.list("")).isEmpty();
        disk.write("a/caf\u00e9/b", new byte[600]);
        disk.write("a/Z", TEXT);
        disk.move("a", "x/y");

        assertThat(disk.list("x/y")).containsExactly("Z", "caf\u00e9");
        assertThat(disk.read("x/y/Z")).isEqualTo(TEXT);
        assertThat(Quota.usage(disk, "")).isEqualTo(4 * 500 + 600);
        assertThatIOException().isThrownBy(() -> disk.move("x/y/Z", "x/y/caf\u00e9/b"));
        assertThatIOException().isThrownBy(() -> disk.move("x", "x/inside"));
        assertThatIOException().isThrownBy(() -> disk.write("x/y/Z/under", TEXT));

        disk.delete("x");
        disk.delete("x/missing");
        assertThat(disk.list("")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "folder"})
    void aSecondLockWaitsAndNothingIsLeft(String kind) throws Exception {
        Disk disk = disk(kind);
        CountDownLatch waiting = new CountDownLatch(1);
        FutureTask<Void> second = new FutureTask<>(() -> {
            disk.lockFolder(waiting::countDown).close();
            return null;
        });
        Closeable first = disk.lockFolder(() -> {});
        new Thread(second).start();
        waiting.await();

        assertThat(second).isNotDone();
        assertThat(disk.list("")).isEmpty();
        first.close();
        second.get();
        assertThat(temp.resolve("world/0/" + FolderLock.FILE)).doesNotExist();
    }

    @Test
    void lockingAMissingFolderLeavesItMissing() throws IOException {
        disk("folder").lockFolder(() -> {}).close();
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void aLinkLeadsNowhereOutside() throws IOException {
        Disk disk = disk("folder");
        disk.write("d/own", TEXT);
        Path secret = Files.writeString(temp.resolve("secret"), "secret");
        Path d = temp.resolve("world/0/d");
        Files.createSymbolicLink(d.resolve("file"), secret);
        Files.createSymbolicLink(d.resolve("folder"), temp);
        Files.createSymbolicLink(d.resolve("dangling"), temp.resolve("new"));
        Files.createSymbolicLink(d.resolve("inside"), d.resolve("own"));

        assertThat(disk.list("d")).containsExactly("inside", "own");
        assertThat(disk.read("d/inside")).isEqualTo(TEXT);
        for (String path : List.of("d/file", "d/folder/secret", "d/dangling", "../../secret")) {
            assertThat(disk.exists(path)).isFalse();
            assertThatIOException().isThrownBy(() -> disk.read(path));
            assertThatIOException().isThrownBy(() -> disk.write(path, TEXT));
        }
        disk.delete("d");
        assertThat(secret).hasContent("secret");
    }

    @Test
    void anOverlayMergesAZipWithAnotherDisk() throws IOException {
        Path jar = temp.resolve("mod.jar");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (String name : List.of("other", "lua/rom/a", "lua/rom/b", "lua/empty/")) {
                out.putNextEntry(new ZipEntry(name));
            }
        }
        Disk top = new MemoryDisk();
        top.write("rom/b", TEXT);
        try (ZipDisk zip = new ZipDisk(jar, "lua")) {
            Disk rom = new SubDisk(new OverlayDisk(List.of(zip, top)), "rom");

            assertThat(zip.list("")).containsExactly("empty", "rom");
            assertThat(zip.list("empty")).isEmpty();
            assertThat(rom.list("")).containsExactly("a", "b");
            assertThat(rom.read("b")).isEqualTo(TEXT);
            assertThatIOException().isThrownBy(() -> rom.delete("a"));
        }
    }

    @Test
    void resourcesAreGrinsOwnThoughTheTestsHaveAFolderOfThatName() throws IOException {
        assertThat(new ResourceDisk("grin/lua").list(""))
                .contains("stand-ins.lua")
                .doesNotContain("EmbeddingTest.class");
    }
}
