package grin.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Archives;
import grin.kit.Disks;
import grin.kit.User;
import grin.model.Limits;
import grin.model.Options;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits hold for every form that a package comes in, and no form loses a file without an error. */
class ArchiveLimitsTest {
    private static final Limits SMALL = new Limits(0, 100, 2, 20, 8, 0);

    /** Reads files in one of the forms that are not archives. */
    private interface Form {
        Archive read(Map<String, String> files) throws IOException;
    }

    private static List<String> paths(Archive archive) throws IOException {
        return Selection.of(archive, Options.NONE).tree().paths();
    }

    @Test
    void foldersAndGeneratedFilesAreHeldToTheLimits() throws IOException {
        for (Form form : List.<Form>of(
                files -> Archive.folder(Disks.of(files), "", "app", SMALL),
                files -> Archive.of(Tree.of(Archives.files(files)), "app", SMALL))) {
            assertThat(paths(form.read(Map.of("a", "x".repeat(99), "b", "x")))).containsExactly("a", "b");
            assertThatThrownBy(() -> form.read(Map.of("a", "x".repeat(100), "b", "x")))
                    .hasMessageContaining("limits.unpackedBytes");
            assertThatThrownBy(() -> form.read(Map.of("a", "", "b", "", "c", "")))
                    .hasMessageContaining("limits.entries");
        }
    }

    private static Archive single(String name, String text) throws IOException {
        return Archive.single(Bytes.of(Archives.bytes(text)), name, name, SMALL);
    }

    @Test
    void aSingleFileIsHeldToTheLimitAndIsNoErrorPage() throws IOException {
        String page = "<!DOCTYPE html><title>Sign in";

        assertThat(paths(single("a.lua", "x".repeat(100)))).containsExactly("a.lua");
        assertThat(paths(single("a.html", page))).containsExactly("a.html");
        assertThatThrownBy(() -> single("a.lua", "x".repeat(101))).hasMessageContaining("limits.unpackedBytes");
        assertThatThrownBy(() -> single("a.lua", page)).hasMessageContaining("an HTML page");
    }

    @Test
    void aManifestThatIsTooLargeIsNeverRead() {
        Tree.File unreadable = new Tree.File("grin.json", 21, () -> {
            throw new IOException("The manifest was opened.");
        });
        Archive archive = Archive.of(new Tree(new TreeMap<>(Map.of("grin.json", unreadable))), "app", SMALL);

        assertThatThrownBy(() -> paths(archive)).hasMessageContaining("limits.manifestBytes");
    }

    @Test
    void aTarThatEndsInsideAHeaderIsCutShort() throws IOException {
        byte[] tar = new GZIPInputStream(new ByteArrayInputStream(Archives.tarGz("a", "1", "b", "2"))).readAllBytes();
        int insideTheSecondHeader = 2 * 512 + 100;

        assertThatThrownBy(() -> Unpacking.unpack(Arrays.copyOf(tar, insideTheSecondHeader)))
                .hasMessageContaining("cut short");
    }

    @Test
    void aHostFolderGivesEveryFileButThoseOfAComputerInsideIt(@TempDir Path folder) throws IOException {
        User.write(folder, "a.lua", "", "grin/b.lua", "", "lib/c.lua", "", "test/grin/packages/u/d.lua", "");

        assertThat(paths(Archive.hostFolder(folder, "app", Limits.DEFAULT)))
                .containsExactly("a.lua", "grin/b.lua", "lib/c.lua");
    }

    @Test
    void joinedTreesKeepAndCountEveryFile() {
        Tree joined = Tree.of(Archives.files("a", "1", "b", "22")).with(Tree.of(Archives.files("b", "333", "c", "")));

        assertThat(joined.paths()).containsExactly("a", "b", "c");
        assertThat(joined.size()).isEqualTo(4);
    }
}
