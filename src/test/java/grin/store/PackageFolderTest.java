package grin.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Disks;
import grin.model.Limits;
import grin.model.Manifest;
import grin.model.Options;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Any program can edit an installed package, so what its folder says is checked again when it is read. */
class PackageFolderTest {
    private static PackageFolder folder(Map<String, String> files) {
        return new PackageFolder(Disks.of(files), "app", Options.NONE, new Limits(1000, 1000, 10, 100, 10, 10));
    }

    @Test
    void aManifestIsReadUpToTheLimit() throws IOException {
        String manifest = "%-100s".formatted("{\"version\": \"1.2\"}");
        PackageFolder oversized = folder(Map.of("app/grin.json", manifest + " "));

        assertThat(folder(Map.of("app/grin.json", manifest)).manifest().version())
                .isEqualTo("1.2");
        assertThatThrownBy(oversized::manifest).hasMessageContainingAll("/app/grin.json", "limits.manifestBytes");
        assertThat(oversized.manifestOrEmpty()).isSameAs(Manifest.EMPTY);
    }

    @Test
    void aManifestCannotNameAnythingOutsideTheFolder() throws IOException {
        PackageFolder folder = folder(Map.of(
                "app/grin.json",
                "{\"bin\": [\"../other\", \"a/../bin\"], \"startup\": \"../other/x.lua\", \"service\": \"a/../../x\"}",
                "app/bin/own.lua",
                "",
                "other/x.lua",
                ""));

        assertThat(folder.folders("bin")).containsExactly("app/bin");
        assertThat(folder.programs()).containsExactly("app/bin/own.lua");
        assertThat(folder.startup()).isNull();
        assertThat(folder.service()).isNull();
    }

    @Test
    void aLibrarysNameCannotLeadOutside() throws IOException {
        PackageFolder folder = folder(Map.of("app/own.lua", "", "other.lua", ""));

        assertThat(folder.library("own")).isEqualTo("app/own.lua");
        assertThat(folder.library("../other")).isNull();
    }

    @Test
    void theSizeCountsPlacedFilesThatAreStillThere() throws IOException {
        PackageFolder folder =
                folder(Map.of("app/a.lua", "x".repeat(700), "os/b.lua", "x".repeat(900), "os/players.lua", ""));
        PlacedRecord record = new PlacedRecord();
        List.of("os/b.lua", "os/deleted.lua").forEach(path -> record.files.put(path, ""));
        record.folders.add("os");

        assertThat(folder.size()).isEqualTo(500 + 700);
        assertThat(folder.placedAt("os", record).size()).isEqualTo(500 + 700 + 500 + 900);
    }
}
