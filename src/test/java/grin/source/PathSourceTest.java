package grin.source;

import static grin.kit.Archives.bytes;
import static grin.kit.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.disk.FolderDisk;
import grin.disk.MemoryDisk;
import grin.model.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PathSourceTest extends SourceFixture {
    @Test
    void aFolderIsNamedByItsManifestOrItself() throws IOException {
        FolderDisk host = new FolderDisk(folder);
        host.write("app/grin.json", bytes("{\"name\": \"ann/app\", \"version\": \"1.2\"}"));
        host.write("my lib.v2/src/a.lua", bytes("x"));

        assertThat(get("file:" + folder.resolve("app")).id()).isEqualTo("ann/app 1.2");
        assertThat(get("file:" + folder.resolve("app"), Options.NONE.with("name", "bob/x"))
                        .id())
                .isEqualTo("bob/x 1.2");
        Got bare = get("file:" + folder.resolve("my lib.v2"));
        assertThat(bare.id()).isEqualTo("local/my_lib.v2 local");
        assertThat(bare.files()).containsOnlyKeys("src/a.lua");
        assertThat(cache()).doesNotExist();
    }

    @Test
    void aHostFolderGivesTheSameNamesAsAZipOfIt() throws IOException {
        FolderDisk host = new FolderDisk(folder);
        host.write("app/café 字.lua", bytes("x"));
        host.write("app.zip", zip("café 字.lua", "x"));

        assertThat(get("file:" + folder.resolve("app")).files())
                .isEqualTo(get("file:" + folder.resolve("app.zip")).files());
    }

    @Test
    void archivesAndFilesAreReadFromTheComputersDisk() throws IOException {
        MemoryDisk disk = new MemoryDisk();
        disk.write("disk/tool.zip", zip("tool-1/a", "x"));
        disk.write("dig.lua", bytes("dig()"));
        set(settings -> settings.disk(disk));

        assertThat(get("/disk/tool.zip").files()).isEqualTo(Map.of("a", "x"));
        assertThat(get("/dig.lua").id()).isEqualTo("local/dig local");
        assertThatThrownBy(() -> get(folder.toString())).hasMessageContaining("no file or folder");
    }

    @Test
    void aChangedArchiveNoLongerMatchesItsLock() throws IOException {
        Got got = get("file:" + Files.write(folder.resolve("tool.zip"), zip("a", "x")));
        Files.write(folder.resolve("tool.zip"), zip("a", "y"));

        assertThatThrownBy(() -> replay(got))
                .hasMessageContaining("expected " + got.fetched().download().sha256());
    }
}
