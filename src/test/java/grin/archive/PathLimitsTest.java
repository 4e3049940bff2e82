package grin.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Archives;
import grin.model.Limits;
import grin.model.Options;
import java.io.IOException;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;

/** The limits on totals, under settings that are small enough to reach. The Lua specs try the fixed ones. */
class PathLimitsTest {
    private static final Limits TEN_ENTRIES = new Limits(1 << 20, 1000, 10, 1 << 20, 64, 100);

    private static List<String> paths(byte[] archive, Options options) throws IOException {
        return Selection.of(Archive.read(Bytes.of(archive), "app.zip", TEN_ENTRIES), options)
                .tree()
                .paths();
    }

    @Test
    void foldersThatTheArchiveDoesNotListAreCounted() throws IOException {
        assertThat(paths(Archives.zip("a", "", "d/".repeat(10) + "a", ""), Options.NONE))
                .hasSize(2);
        assertThatThrownBy(() -> paths(Archives.zip("a", "", "d/".repeat(11) + "a", ""), Options.NONE))
                .hasMessageContaining("more than 10 folders");
    }

    @Test
    void thePathsTogetherHaveALimit() {
        assertThatThrownBy(() -> paths(Archives.zip("a".repeat(800), "", "b".repeat(801), ""), Options.NONE))
                .hasMessageContaining("limit of 1,600 bytes");
    }

    @Test
    void globsAreRefusedByTheirCost() throws IOException {
        byte[] zip = Archives.zip("a".repeat(250), "");
        assertThat(paths(zip, Options.NONE.withList("ignore", List.of("?".repeat(800)))))
                .hasSize(1);
        assertThatThrownBy(() -> paths(zip, Options.NONE.withList("ignore", List.of("?".repeat(801)))))
                .hasMessageContaining("limit on its cost");
    }

    @Test
    void theCopyOfALinkCountsAsUnpackedUnlessItIsLeftOut() throws IOException {
        byte[] tar = Archives.written(out -> {
            try (TarArchiveOutputStream archive = new TarArchiveOutputStream(out)) {
                TarArchiveEntry file = new TarArchiveEntry("file");
                file.setSize(600);
                archive.putArchiveEntry(file);
                archive.write(new byte[600]);
                archive.closeArchiveEntry();
                TarArchiveEntry link = new TarArchiveEntry("link", TarConstants.LF_SYMLINK);
                link.setLinkName("file");
                archive.putArchiveEntry(link);
                archive.closeArchiveEntry();
            }
        });
        assertThatThrownBy(() -> paths(tar, Options.NONE)).hasMessageContaining("limits.unpackedBytes");
        assertThat(paths(tar, Options.NONE.withList("ignore", List.of("link")))).containsExactly("file");
    }
}
