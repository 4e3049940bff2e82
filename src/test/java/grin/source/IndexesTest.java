package grin.source;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.model.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class IndexesTest extends SourceFixture {
    private static final String INDEX = """
            {"packages": {"ui": {"description": "Buttons and lists", "from": "ann/ui", "include": ["ui/**"]}}}""";

    @BeforeEach
    void publish() {
        github.release("ann/ui", "1.0", "ui/a.lua", "", "docs/a.md", "");
        github.release("ann/ui", "2.0", "ui/b.lua", "", "docs/b.md", "");
    }

    private void indexes(String... indexes) {
        set(settings -> settings.indexes(List.of(indexes)));
    }

    @Test
    void aShortNameBringsItsOptionsAndTheUsersWin() {
        indexes(github.storage.file("/index.json", INDEX.getBytes(UTF_16)));

        assertThat(get("UI").files()).containsOnlyKeys("ui/b.lua");
        assertThat(get("ui@^1", Options.NONE.withList("include", List.of("docs")))
                        .files())
                .containsOnlyKeys("docs/a.md");
        set(settings -> settings.offline(true));
        assertThat(get("ui").id()).isEqualTo("ann/ui 2.0");
    }

    @Test
    void badEntriesCostOneWarning() {
        indexes(github.web.file("/index.json", """
                {"packages": {"ui": {"from": "ann/ui"}, "lost": {"description": "?"}, "seven": 7, "home": {"from": "file:/home"}}}"""));

        assertThat(get("ui").id()).isEqualTo("ann/ui 2.0");
        assertThat(said).singleElement().asString().contains("warning", "lost", "seven", "home");
    }

    @Test
    void anIndexMayBeAPackageOrAFolderWithItsOwnPaths() throws IOException {
        github.repository("ann/index").branch("main", "index.json", INDEX, "README.md", "");
        Files.writeString(folder.resolve("index.json"), "{\"packages\": {\"dig\": {\"from\": \"./dig.lua\"}}}");
        Files.writeString(folder.resolve("dig.lua"), "dig()");
        indexes("ann/index", folder.toString());

        assertThat(get("ui").id()).isEqualTo("ann/ui 2.0");
        assertThat(get("dig").files()).containsOnlyKeys("dig.lua");
    }

    @Test
    void searchFindsEveryWordInAnyIndexAndPassesOverABrokenOne() {
        indexes(github.web.file("/broken.json", "{\n  oops"), github.web.file("/index.json", INDEX));

        assertThat(open().search(List.of("LISTS", "button")))
                .extracting(IndexEntry::name)
                .containsExactly("ui");
        assertThat(said).singleElement().asString().contains("broken.json, line 2");
        assertThat(open().search(List.of()))
                .extracting(IndexEntry::name)
                .contains("ui", "basalt")
                .isSorted();
    }

    @Test
    void theBuiltInIndexIsWholeAndSuggestsNames() {
        assertThat(open().search(List.of())).isNotEmpty().noneMatch(entry -> entry.description()
                .isEmpty());
        assertThat(said).isEmpty();
        assertThatThrownBy(() -> get("basal")).hasMessageContaining("Did you mean basalt");
    }
}
