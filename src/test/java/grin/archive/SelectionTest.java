package grin.archive;

import static grin.archive.Unpacking.archive;
import static grin.archive.Unpacking.unpack;
import static grin.kit.Archives.bytes;
import static grin.kit.Archives.tarGz;
import static grin.kit.Archives.written;
import static grin.kit.Archives.zip;
import static grin.kit.Archives.zipBase64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.disk.MemoryDisk;
import grin.model.Limits;
import grin.model.Options;
import grin.model.Sha256;
import grin.model.Text;
import java.io.IOException;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionTest {
    private static List<String> paths(byte[] bytes, Options options) throws IOException {
        return Selection.of(archive(bytes), options).tree().paths();
    }

    private static Options globs(String option, String... globs) {
        return Options.NONE.withList(option, List.of(globs));
    }

    @Test
    void aWrapperAndLitterAreDropped() throws IOException {
        assertThat(unpack(zip("app-1\\bin\\a", "", "__MACOSX/app-1/x", "", ".DS_Store", "")))
                .containsOnlyKeys("bin/a");
        assertThat(unpack(tarGz("./._app", "", "./app/a", ""))).containsOnlyKeys("a");
    }

    @Test
    void aTopFolderThatMeansSomethingStays() throws IOException {
        assertThat(unpack(zip("lib/a", ""))).containsOnlyKeys("lib/a");
        assertThat(unpack(zip("ui/init.lua", ""))).containsOnlyKeys("ui/init.lua");
        assertThat(unpack(zipBase64("app/a", ""))).containsOnlyKeys("app/a");
        assertThat(Selection.ofGenerated(archive(zip("lib/init.lua", "")), Options.NONE)
                        .tree()
                        .paths())
                .containsExactly("init.lua");
    }

    @Test
    void theManifestExportsAFolderAndComesAlong() throws IOException {
        byte[] zip = zip(
                "grin.json", "{\"export\": \"src\", \"ignore\": \"*.md\"}", "src/a.lua", "", "src/a.md", "", "t/b", "");

        assertThat(paths(zip, Options.NONE)).containsExactly("a.lua", "grin.json");
        assertThat(paths(zip, globs("ignore", "*.lua"))).containsExactly("a.md", "grin.json");
        assertThat(paths(zip, Options.NONE.with("export", "t/"))).containsExactly("b", "grin.json");
    }

    @Test
    void anExportedFoldersOwnManifestWins() throws IOException {
        byte[] zip = zip("grin.json", "broken", "ui/grin.json", "{\"description\": \"ui\"}");

        assertThat(Selection.of(archive(zip), Options.NONE.with("export", "ui"))
                        .manifest()
                        .description())
                .isEqualTo("ui");
    }

    @Test
    void aChoiceThatMatchesNothingShowsWhatThereIs() {
        byte[] zip = zip("src/a", "", "README", "");

        assertThatThrownBy(() -> paths(zip, globs("include", "scr/**")))
                .hasMessageContainingAll("scr/**", "README, src/");
        assertThatThrownBy(() -> paths(zip, Options.NONE.with("export", "scr"))).hasMessageContaining("README, src/");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x", "a/../../x", "..\\x", "/x", "C:\\x", ".:./x", ".. /x", "???"})
    void anEscapeRefusesTheArchiveUnlessItIsLeftOut(String name) throws IOException {
        for (byte[] archive : List.of(zip("ok.lua", "", name, ""), tarGz("ok.lua", "", name, ""))) {
            assertThatThrownBy(() -> unpack(archive)).hasMessageContaining("would land outside");
            assertThat(paths(archive, globs("include", "ok.lua"))).containsExactly("ok.lua");
        }
        assertThatThrownBy(() -> unpack(zip(name, ""))).hasMessageContaining("would land outside");
    }

    @ParameterizedTest
    @CsvSource({"a.lua,A.lua", "a?.lua,a.lua", "x/a,x\\a", "lib,LIB/a"})
    void namesThatCollideRefuseTheArchive(String one, String other) {
        assertThatThrownBy(() -> unpack(zip(one, "", other, ""))).hasMessageContaining("would collide");
    }

    @Test
    void aLinkToNothingIsNoFile() {
        byte[] tar = written(out -> {
            try (TarArchiveOutputStream archive = new TarArchiveOutputStream(out)) {
                archive.putArchiveEntry(new TarArchiveEntry("link", TarConstants.LF_SYMLINK));
                archive.closeArchiveEntry();
            }
        });
        byte[] zip = written(out -> {
            try (ZipArchiveOutputStream archive = new ZipArchiveOutputStream(out)) {
                ZipArchiveEntry link = new ZipArchiveEntry("link");
                link.setUnixMode(0120777);
                archive.putArchiveEntry(link);
                archive.closeArchiveEntry();
            }
        });

        assertThatThrownBy(() -> unpack(tar)).hasMessageContaining("holds no files");
        assertThatThrownBy(() -> unpack(zip)).hasMessageContaining("holds no files");
    }

    @Test
    void namesAreTheirBytes() throws IOException {
        assertThat(unpack(zip("café", ""))).containsOnlyKeys(Text.asBytes("café"));
        assertThat(unpack(tarGz("café", ""))).containsOnlyKeys(Text.asBytes("café"));
    }

    @Test
    void aFolderIsTakenAsItIsAndHashedByItsFiles() throws IOException {
        MemoryDisk disk = new MemoryDisk();
        disk.write("app/src/b", bytes("two"));
        disk.write("app/src/a", bytes("1"));
        disk.write("app/.git/HEAD", bytes("x"));

        Tree tree = Selection.of(Archive.folder(disk, "app", "app", Limits.DEFAULT), Options.NONE)
                .tree();

        assertThat(tree.sha256()).isEqualTo(Sha256.of(bytes(String.join("\0", "src/a", "1", "1src/b", "3", "two"))));
    }
}
